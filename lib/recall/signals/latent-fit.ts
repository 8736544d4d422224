/** One term's column of the note-by-term matrix. */
export interface Column {
  rows: ArrayLike<number>;
  values: ArrayLike<number>;
}

const POWER_STEPS = 3;

/**
 * A basis, `dimensions` numbers for each row, of the space in which the matrix varies most, scaled so that projecting
 * onto it keeps angles. It is found by subspace iteration from a fixed start, so equal input gives equal output.
 */
export function fitBasis(columns: Column[], rowCount: number, dimensions: number): Float32Array {
  let seed = 1;
  let basis: Float32Array = Float32Array.from({ length: rowCount * dimensions }, () => {
    seed = Math.imul(seed, 1_664_525) + 1_013_904_223;
    return seed / 2 ** 31;
  });
  for (let step = 0; step < POWER_STEPS; step++) {
    const product = timesGram(columns, basis, dimensions);
    basis = normalised(product, product, dimensions);
  }
  return normalised(basis, timesGram(columns, basis, dimensions), dimensions);
}

/** Adds a term's place in the latent space, times `weight`, to `into`. */
export function addProjection(into: Float32Array, { rows, values }: Column, basis: Float32Array, weight: number): void {
  const dimensions = into.length;
  for (let at = 0; at < rows.length; at++) {
    const offset = (rows[at] as number) * dimensions;
    const value = weight * (values[at] as number);
    for (let k = 0; k < dimensions; k++) (into[k] as number) += value * (basis[offset + k] as number);
  }
}

/** A·Aᵀ·basis, without ever forming A·Aᵀ. */
export function timesGram(columns: Column[], basis: Float32Array, dimensions: number): Float32Array {
  const product = new Float32Array(basis.length);
  const term = new Float32Array(dimensions);
  for (const column of columns) {
    addProjection(term.fill(0), column, basis, 1);
    for (let at = 0; at < column.rows.length; at++) {
      const offset = (column.rows[at] as number) * dimensions;
      const value = column.values[at] as number;
      for (let k = 0; k < dimensions; k++) (product[offset + k] as number) += value * (term[k] as number);
    }
  }
  return product;
}

/** Transforms `matrix` so that its product with the equally transformed `partner` is the identity. */
function normalised(matrix: Float32Array, partner: Float32Array, dimensions: number): Float32Array {
  const factor = cholesky(innerProducts(matrix, partner, dimensions), dimensions);
  const result = new Float32Array(matrix.length);
  for (let row = 0; row < matrix.length; row += dimensions) {
    for (let i = 0; i < dimensions; i++) {
      let rest = matrix[row + i] as number;
      for (let k = 0; k < i; k++) rest -= (factor[i * dimensions + k] as number) * (result[row + k] as number);
      result[row + i] = rest / (factor[i * dimensions + i] as number);
    }
  }
  return result;
}

/** The lower triangle of aᵀ·b. */
function innerProducts(a: Float32Array, b: Float32Array, size: number): Float64Array {
  const products = new Float64Array(size * size);
  for (let row = 0; row < a.length; row += size) {
    for (let i = 0; i < size; i++) {
      const value = a[row + i] as number;
      for (let j = 0; j <= i; j++) (products[i * size + j] as number) += value * (b[row + j] as number);
    }
  }
  return products;
}

/** In place. A dimension that the data does not have gets an infinite factor, which leaves it at zero. */
function cholesky(lower: Float64Array, size: number): Float64Array {
  for (let i = 0; i < size; i++) {
    const negligible = (lower[i * size + i] as number) * 1e-6;
    for (let j = 0; j <= i; j++) {
      let rest = lower[i * size + j] as number;
      for (let k = 0; k < j; k++) rest -= (lower[i * size + k] as number) * (lower[j * size + k] as number);
      if (j < i) lower[i * size + j] = rest / (lower[j * size + j] as number);
      else lower[i * size + i] = rest > negligible ? Math.sqrt(rest) : Number.POSITIVE_INFINITY;
    }
  }
  return lower;
}
