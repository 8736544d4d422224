import { DAY, dayOf, parseDate, timestamp } from '../../../store/note/dates.ts';
import type { ImportOptions } from '../reader.ts';

const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)((?:,? |T)\d.*)?$/;
const WHOLE_DAY =
  /^\d{4}([-/.])\d\d?\1\d\d?\b|^\d\d?[-/. ]+[a-z]{3,9}[-/., ]+\d{2,4}\b|^[a-z]{3,9}\.? \d\d?,? \d{4}\b/i;
const DECIMAL_COMMA = /^-?(?:\d+|[1-9]\d{0,2}(?:[. \u00a0\u202f]\d{3})+),\d+$/;
const COULD_BE_THOUSANDS = /^-?[1-9]\d{0,2},\d{3}$/;
const GROUPED = /^-?[1-9]\d{0,2}(?:,\d{3})+\.\d+$/;
const DATE_NAME = /date|created|updated|modified|due|_at$|_on$/;

/** Learns from all of a column's values how to read each: `13/04/2026` settles what `03/04/2026` means. */
export class Column {
  readonly key: string;
  filled = 0;
  /** How many values are words, and their total length. */
  texts = 0;
  length = 0;
  holdsRetired = false;
  private readonly orders = new Set<ImportOptions['dates']>();
  private readonly givenOrder: ImportOptions['dates'];
  private readonly delimiter?: string;
  private hasDecimalCommas = false;
  private unclearDate?: string;
  private unclearNumber?: string;
  private dayCount?: string;
  private damagedLine?: number;

  constructor(key: string, delimiter: string | undefined, dates: ImportOptions['dates']) {
    this.key = key;
    this.delimiter = delimiter;
    this.givenOrder = dates;
  }

  observe(value: unknown, line: number): void {
    if (value === '' || value === null) return;
    this.filled++;
    if (typeof value !== 'string') return;
    if (/\p{L}/u.test(value) && !WHOLE_DAY.test(value) && !/^(?:true|false|yes|no)$/i.test(value)) {
      this.texts++;
      this.length += value.length;
    }
    this.holdsRetired ||= /^(?:archived|superseded|retracted)$/i.test(value);
    if (value.includes('\ufffd')) this.damagedLine ??= line;
    if (DATE_NAME.test(this.key) && /^[2-5]\d{4}(?:\.\d+)?$/.test(value))
      this.dayCount ??= `"${value}" on line ${line}`;
    const date = this.yearLast(value);
    if (date) {
      const [first, second] = [Number(date[1]), Number(date[3])];
      if (first > 12 || date[2] === '.') this.orders.add('dmy');
      else if (second > 12) this.orders.add('mdy');
      if (parseDate(value) === 'ambiguous') this.unclearDate ??= `"${value}" on line ${line}`;
    } else if (this.delimiter && this.delimiter !== ',' && DECIMAL_COMMA.test(value)) {
      if (COULD_BE_THOUSANDS.test(value)) this.unclearNumber ??= `"${value}" on line ${line}`;
      else this.hasDecimalCommas = true;
    }
  }

  /** `1.2.10` is more likely a version than a date, unless the column's name says otherwise. */
  private yearLast(text: string): RegExpExecArray | undefined {
    const date = YEAR_LAST.exec(text);
    return date && (date[4]?.length === 4 || date[2] === '/' || DATE_NAME.test(this.key)) ? date : undefined;
  }

  private order(): ImportOptions['dates'] {
    return this.givenOrder ?? (this.orders.size === 1 ? [...this.orders][0] : undefined);
  }

  /** What stays as it is written, because its meaning is in doubt. */
  doubts(): string[] {
    const doubts: string[] = [];
    const stays = `In ${this.key}, values stay as text where they are ambiguous:`;
    if (this.unclearDate && !this.order())
      doubts.push(`${stays} ${this.unclearDate} could have the day or the month first. Give --dates dmy or mdy.`);
    if (this.unclearNumber && !this.hasDecimalCommas)
      doubts.push(`${stays} the comma of ${this.unclearNumber} could mark decimals or thousands.`);
    if (this.dayCount)
      doubts.push(
        `In ${this.key}, ${this.dayCount} may be a spreadsheet's day count. Format it as a date and save again.`,
      );
    if (this.damagedLine)
      doubts.push(`In ${this.key}, line ${this.damagedLine} has a letter that cannot be read. Save the file as UTF-8.`);
    return doubts;
  }

  read(value: unknown): unknown {
    if (typeof value !== 'string') return value;
    const date = this.date(value);
    if (date || !this.delimiter) return date ?? value;
    if (/^(?:true|false)$/i.test(value)) return /^t/i.test(value);
    const isDecimal = this.hasDecimalCommas && DECIMAL_COMMA.test(value);
    const ungrouped = GROUPED.test(value) ? value.replaceAll(',', '') : value;
    const text = isDecimal ? value.replace(/[.\s]/g, '').replace(',', '.') : ungrouped;
    // Only a number that is written back the same, so 007 and 1.10 keep their zeros.
    return /^-?[\d.]+$/.test(text) && String(Number(text)) === text ? Number(text) : text;
  }

  private date(text: string): string | undefined {
    const parts = this.yearLast(text);
    // A time in ISO form needs no help, and would lose its zone and fractions.
    if (!parts && (!WHOLE_DAY.test(text) || /^\d{4}-\d\d-\d\d(?:T|$)/.test(text))) return undefined;
    let period = parseDate(text);
    if (parts && period === 'ambiguous' && this.order()) {
      const [, first, , second, year, time = ''] = parts;
      const [day, month] = this.order() === 'dmy' ? [first, second] : [second, first];
      period = parseDate(`${day}.${month}.${year}${time}`);
    }
    if (typeof period !== 'object') return undefined;
    if (period.end - period.start > DAY) return undefined;
    return period.start % DAY === 0 ? dayOf(period.start) : timestamp(period.start);
  }
}
