use super::{Blocks, CLASS_BITS, GROUP_WORDS, Group, HEADER_BYTES};
use crate::bits::packed::{FieldWriter, low_mask, set_bits};
use crate::compressed::encodings::enumerative::{encode, width};

#[inline(always)]
fn edges(word: u64) -> u64 {
    word ^ word << 1
}

/// The bits that a word takes if coded directly, and if coded by its edges.
#[inline(always)]
fn costs(word: u64) -> (u32, u32) {
    // The 64 edges of alternating bits are no class, so they are priced as the worst one.
    let edges = match edges(word).count_ones() {
        64 => 32,
        edges => edges,
    };
    (
        CLASS_BITS + width(word.count_ones() as usize),
        2 * CLASS_BITS + width(edges as usize),
    )
}

/// The bits that a word that is not constant takes, besides its group's header.
#[inline(always)]
pub fn code_bits(word: u64) -> u32 {
    let (direct, by_edges) = costs(word);
    direct.min(by_edges)
}

/// Writes the words of a region of `len` bits into zeroed bytes.
#[inline(always)]
pub fn write(len: usize, mut words: impl Iterator<Item = u64>, packed: &mut [u8]) {
    let (headers, fields) = packed.split_at_mut(Blocks::header_bytes(len));
    let (mut fields, mut ones) = (FieldWriter::new(fields), 0);
    for header in headers.as_chunks_mut::<HEADER_BYTES>().0 {
        let mut group = Group {
            mixed: 0,
            marked: 0,
            ones_before: ones,
            offset: fields.bits_written() as u32,
        };
        let mut bits = [0; GROUP_WORDS];
        for ((k, slot), word) in bits.iter_mut().enumerate().zip(&mut words) {
            let (mixed, (direct, by_edges)) = (word != 0 && word != u64::MAX, costs(word));
            group.mixed |= u32::from(mixed) << k;
            group.marked |= u32::from(if mixed { by_edges < direct } else { word != 0 }) << k;
            ones += word.count_ones();
            *slot = word;
        }
        for k in set_bits(group.direct().into()) {
            fields.push(bits[k].count_ones().into(), CLASS_BITS);
        }
        for k in set_bits(group.by_edges().into()) {
            fields.push(
                (edges(bits[k]).count_ones() | bits[k].count_ones() << CLASS_BITS).into(),
                2 * CLASS_BITS,
            );
            bits[k] = edges(bits[k]);
        }
        for k in set_bits(group.mixed.into()) {
            let (code, width) = (encode(bits[k]), width(bits[k].count_ones() as usize));
            fields.push(code & low_mask(32), width.min(32));
            fields.push(code >> 32, width.saturating_sub(32));
        }
        let header_fields = [group.mixed, group.marked, group.ones_before, group.offset];
        header.copy_from_slice(header_fields.map(u32::to_le_bytes).as_flattened());
    }
}
