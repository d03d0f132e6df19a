// Checks the JSON part of a stored file.
import { validator } from './validator';

const ajv = validator({ strict: false });

export function checkedManifest<Manifest>(schema: object, manifest: unknown): Manifest {
  const validate = ajv.compile<Manifest>(schema);
  if (validate(manifest)) return manifest;
  throw new Error(ajv.errorsText(validate.errors, { dataVar: 'manifest' }));
}
