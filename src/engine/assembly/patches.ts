// Copies between images [count, height, width, features] and the patches that a sliding kernel covers.
import { at, storeFirst } from '../../numeric/assembly/lib/simd';

/** Writes `patches` from `images`; or, `backwards`, adds `patches` into `images`. */
export function movePatches(
  count: i32,
  height: i32,
  width: i32,
  features: i32,
  kernelHeight: i32,
  kernelWidth: i32,
  rowStride: i32,
  columnStride: i32,
  rowPadding: i32,
  columnPadding: i32,
  images: usize,
  patches: usize,
  backwards: bool,
): void {
  const run = kernelWidth * features;
  let patch = patches;
  for (let image = 0; image < count; image++) {
    for (let top = -rowPadding; top + kernelHeight <= height + rowPadding; top += rowStride) {
      for (let left = -columnPadding; left + kernelWidth <= width + columnPadding; left += columnStride) {
        // One row of the kernel is a run of floats, of which those from `first` to `end` lie inside the image.
        const first = max(-left, 0) * features;
        const end = min(width - left, kernelWidth) * features;
        for (let row = top; row < top + kernelHeight; row++, patch = at(patch, run)) {
          const inside = row >= 0 && row < height;
          if (!backwards && (!inside || end - first < run)) memory.fill(patch, 0, at(0, run));
          if (!inside) continue;
          const pixel = at(images, ((image * height + row) * width + left) * features);
          if (backwards) addRun(end - first, at(patch, first), at(pixel, first));
          else copyRun(end - first, at(pixel, first), at(patch, first));
        }
      }
    }
  }
}

// @inline
function copyRun(count: i32, from: usize, to: usize): void {
  for (let i = 0; i < count; i += 4) storeFirst(at(to, i), v128.load(at(from, i)), count - i);
}

// @inline
function addRun(count: i32, from: usize, to: usize): void {
  for (let i = 0; i < count; i += 4) {
    storeFirst(at(to, i), f32x4.add(v128.load(at(to, i)), v128.load(at(from, i))), count - i);
  }
}
