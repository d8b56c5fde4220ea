//! All 512 masks of a half line, as sliding windows over 1 KiB.

const ROW: usize = 128;

#[repr(align(128))]
struct Rows([u8; 8 * ROW]);

/// One row for each bit within a byte: 31 zero bytes, that bit and those above it, 31 full bytes,
/// the bits below it, then zeros.
static ROWS: Rows = {
    let mut bytes = [0; 8 * ROW];
    let mut index = 0;
    while index < bytes.len() {
        let below = (1 << (index / ROW)) - 1;
        bytes[index] = match index % ROW {
            31 => !below,
            32..63 => u8::MAX,
            63 => below,
            _ => 0,
        };
        index += 1;
    }
    Rows(bytes)
};

/// Within the half of a line that holds bit `offset % 512`, the bits between it and the nearer edge
/// of the line: those before it in the lower half, and those from it on in the upper half.
#[inline(always)]
pub fn to_nearer_edge(offset: usize) -> &'static [u8; 32] {
    let start = offset % 8 * ROW + (!offset / 8) % 64;
    ROWS.0[start..]
        .first_chunk()
        .expect("a row is longer than any start within it plus 32")
}
