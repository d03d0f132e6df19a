// Makes the compilers of our JSON Schemas.
import Ajv, { type Options } from 'ajv';

/** Checking and optimising our own schemas would cost each new thread a tenth of a second. */
export function validator(options: Options = {}): Ajv {
  return new Ajv({ meta: false, validateSchema: false, code: { optimize: false }, strictNumbers: true, ...options });
}
