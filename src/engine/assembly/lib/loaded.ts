// Vector constants that cost one load. V8 builds a literal one anew at every use, in three instructions.

/** For a module's top level. The call keeps the compiler from folding the constant back into a literal. */
export function loaded(value: f32): v128 {
  return f32x4.splat(value);
}
