// The one error type that users are meant to see.

export type ErrorCode =
  | 'BAD_OPTION'
  | 'BAD_INPUT'
  | 'BAD_FILE'
  | 'BAD_MODEL'
  | 'NO_MODEL'
  | 'MISMATCH'
  | 'DEVICE'
  | 'LIMIT'
  | 'BUSY'
  | 'CANCELLED'
  | 'WORKER';

/** A refusal. Its message is one line that names the cause and the fix. */
export class MyographError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
    this.name = 'MyographError';
  }
}

/** An error as it crosses a thread or a queue. */
export interface PackedError {
  code: ErrorCode;
  message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function hasCode(error: unknown, code: string): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && error.code === code;
}

export function packError(error: unknown): PackedError {
  return { code: error instanceof MyographError ? error.code : 'WORKER', message: messageOf(error) };
}

export function unpackError({ code, message }: PackedError): MyographError {
  return new MyographError(code, message);
}
