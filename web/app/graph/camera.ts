export interface Point {
  x: number;
  y: number;
}

/** Maps the layout's plane to the canvas, in CSS pixels. */
export class Camera {
  width = 0;
  height = 0;
  scale = 1;
  private centre: Point = { x: 0, y: 0 };

  toScreen({ x, y }: Point): Point {
    return {
      x: (x - this.centre.x) * this.scale + this.width / 2,
      y: (y - this.centre.y) * this.scale + this.height / 2,
    };
  }

  sees({ x, y }: Point): boolean {
    return x > -20 && y > -20 && x < this.width + 20 && y < this.height + 20;
  }

  pan(x: number, y: number): void {
    this.centre = { x: this.centre.x - x / this.scale, y: this.centre.y - y / this.scale };
  }

  /** What is under `around` stays there. */
  zoom(factor: number, around: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const [x, y] = [around.x - this.width / 2, around.y - this.height / 2];
    this.pan(-x, -y);
    this.scale = Math.min(8, Math.max(0.02, this.scale * factor));
    this.pan(x, y);
  }

  fit(points: Point[]): void {
    if (points.length === 0) return;
    const range = (axis: keyof Point): [number, number] => [
      points.reduce((least, point) => Math.min(least, point[axis]), Infinity),
      points.reduce((most, point) => Math.max(most, point[axis]), -Infinity),
    ];
    const [[left, right], [top, bottom]] = [range('x'), range('y')];
    this.centre = { x: (left + right) / 2, y: (top + bottom) / 2 };
    this.scale = Math.min(2.2, (this.width * 0.8) / (right - left + 1), (this.height * 0.8) / (bottom - top + 1));
  }
}
