import { TypedValue } from '../codec/open/typed-value.js';

/** The parameters of a call with no DAO, in the order in which they are set. */
export class MappedRecord extends Map<string, unknown> {
  /** `type` is an XML Schema type, such as `decimal` or `float[]`. Without it the value types itself. */
  override set(name: string, value: unknown, type?: string): this {
    return super.set(name, type === undefined || value === null ? value : new TypedValue(type, value));
  }
}

/** Makes the records that an interaction sends. */
export class RecordFactory {
  createMappedRecord(values: Readonly<Record<string, unknown>> = {}): MappedRecord {
    return new MappedRecord(Object.entries(values));
  }

  /** A value with a stated XML Schema type, such as `decimal` or `float[]`, for a plain object's property. */
  typed(type: string, value: unknown): TypedValue {
    return new TypedValue(type, value);
  }
}
