/**
 * A whole number that sorts as a value from 0 up does, to six digits, and then by a tie-break from 0 up.
 * The best of whole numbers is picked without a branch, where that of floats is not.
 */
export function sortKey(value: f64, tie: i32 = 0): i64 {
  return (reinterpret<i64>(value) & ~i64(i32.MAX_VALUE)) | i64(tie);
}
