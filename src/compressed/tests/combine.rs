//! The operators against those of `BitVec`, on operands of every encoding.

use alloc::vec::Vec;

use super::inputs::{CHARACTERS, ForcedRegion, Random, compress, forced, forced_regions, mixture};
use crate::arch::Portable;
use crate::bits::packed::{FieldWriter, Packed};
use crate::compressed::Root;
use crate::compressed::directory::{Directory, DirectoryShape, LOAD_PADDING, Row};
use crate::compressed::encodings::format::Encoding;
use crate::{BitVec, CompressedBitVec, Persist};

/// Some bits, plain and compressed.
struct Operand {
    plain: BitVec,
    compressed: CompressedBitVec,
}

impl Operand {
    fn new(bits: &[bool], compressed: CompressedBitVec) -> Self {
        let plain = bits.iter().copied().collect();
        Self { plain, compressed }
    }

    fn chosen(bits: &[bool]) -> Self {
        Self::new(bits, compress(bits))
    }
}

/// The result must be the very structure that building from the plain result gives.
#[track_caller]
fn assert_same(result: CompressedBitVec, expected: BitVec) {
    assert!(result.to_bytes() == CompressedBitVec::from(expected).to_bytes());
}

fn assert_operators_match(left: &Operand, right: &Operand) {
    let (a, b) = (&left.compressed, &right.compressed);
    let (x, y) = (&left.plain, &right.plain);
    let both = x & y;
    assert_eq!(a.intersection_count(b), both.count_ones());
    assert_eq!(b.intersection_count(a), both.count_ones());
    assert_same(a - b, x ^ &both);
    assert_same(b - a, y ^ &both);
    assert_same(a | b, x | y);
    assert_same(a ^ b, x ^ y);
    assert_same(a & b, both);
    assert_same(!a, !x);
}

#[test]
fn every_encoding_combines_with_every_other() {
    let random = &mut Random(1);
    for pair in Encoding::ALL
        .map(|a| Encoding::ALL.map(|b| [a, b]))
        .concat()
    {
        let mut compared = 0;
        while compared < 12 {
            let operands = pair.map(|encoding| {
                let bits = mixture(1 + random.below(4), 6000, random.next());
                Some(Operand::new(&bits, forced(&bits, encoding)?))
            });
            if let [Some(left), Some(right)] = operands {
                assert_operators_match(&left, &right);
                compared += 1;
            }
        }
    }
}

#[test]
fn every_character_combines_with_every_other_at_the_edges_of_words() {
    let random = &mut Random(2);
    let lens = [0, 1, 63, 64, 65, 128, 256, 64 * 59, 64 * 60, 40_000];
    for pair in CHARACTERS.map(|a| CHARACTERS.map(|b| [a, b])).concat() {
        for _ in 0..4 {
            let [left, right] = pair.map(|character| {
                Operand::chosen(&character.bits(lens[random.below(lens.len())], random.next()))
            });
            assert_operators_match(&left, &right);
        }
    }
}

/// The longest of these outgrow the collector's list.
#[test]
fn mixtures_of_any_sizes_combine() {
    let random = &mut Random(3);
    let operands = [(1, 500), (6, 90_000), (300, 3000), (40, 150_000)]
        .map(|(parts, longest)| Operand::chosen(&mixture(parts, longest, random.next())));
    for (index, left) in operands.iter().enumerate() {
        for right in &operands[index..] {
            assert_operators_match(left, right);
        }
        for count in [1, 7, 200] {
            let mut few = alloc::vec![false; left.plain.len()];
            for _ in 0..count {
                few[random.below(left.plain.len())] = true;
            }
            assert_operators_match(left, &Operand::chosen(&few));
            few.iter_mut().for_each(|bit| *bit = !*bit);
            assert_operators_match(left, &Operand::chosen(&few));
        }
    }
}

#[test]
fn regions_of_every_encoding_combine() {
    let random = &mut Random(4);
    let [left, right] = [(); 2].map(|()| {
        let regions = Vec::from_iter((0..200).map(|_| {
            let (encoding, tail_words) = (random.below(6), random.below(3) * random.below(9));
            ForcedRegion::new(Encoding::ALL[encoding], tail_words, random)
        }));
        let (bits, compressed) = forced_regions(&regions);
        Operand::new(&bits, compressed)
    });
    assert_operators_match(&left, &right);
}

/// A file may cut regions anywhere, though this builder cuts only between words.
fn cut_within_words(random: &mut Random) -> Operand {
    let (mut bits, mut rows, mut bodies) = (Vec::new(), Vec::new(), Vec::new());
    let mut ones = 0;
    while rows.len() < 150 {
        let body_bits = mixture(2, 200, random.next());
        let Some(body) = forced(&body_bits, Encoding::ALL[random.below(6)]) else {
            continue;
        };
        let (tail_bit, tail_len) = (random.chance(0.5), random.below(2) * random.below(200));
        rows.push(Row {
            start: bits.len(),
            ones_before: ones,
            body_len: body.len,
            tail_bit,
            offset: bodies.len(),
            format: body.root.format,
        });
        let bytes = body.single_body().check(Portable).unwrap();
        bodies.extend_from_slice(&body.words[..bytes.div_ceil(8)]);
        bits.extend(body_bits);
        bits.resize(bits.len() + tail_len, tail_bit);
        ones += body.ones + usize::from(tail_bit) * tail_len;
    }
    let len = bits.len();
    let shape = DirectoryShape::new(rows.len(), len, ones).unwrap();
    let packed = Packed(&[]);
    let directory = Directory {
        shape,
        len,
        ones,
        packed,
    };
    let mut words = [alloc::vec![0; directory.words()], bodies].concat();
    let end = words.len();
    words.resize(end + LOAD_PADDING / 8, 0);
    for (index, mut row) in rows.into_iter().enumerate() {
        row.offset += directory.words();
        Directory::write_row(&mut FieldWriter(&mut words), index, row);
    }
    directory.finish(&mut FieldWriter(&mut words), end);
    let vector = CompressedBitVec {
        len,
        ones,
        first_one: bits.iter().position(|&bit| bit).unwrap(),
        root: Root::regions(shape),
        words: words.into(),
    };
    Operand::new(
        &bits,
        CompressedBitVec::from_bytes(&vector.to_bytes()).unwrap(),
    )
}

#[test]
fn regions_that_start_within_a_word_combine() {
    let random = &mut Random(5);
    for _ in 0..4 {
        assert_operators_match(&cut_within_words(random), &cut_within_words(random));
    }
}
