//! The ways in which a program may hold, pass and save a structure.

use std::{fs, rc::Rc, sync::Arc};

use pareto_bits::{BitVec, DenseBitVec, Error, Persist, RankSelect, RrrBitVec, WaveletMatrix};

fn sample() -> DenseBitVec {
    BitVec::from_positions([1, 4, 5], 8).unwrap().into()
}

fn answers_like_the_sample(bits: impl RankSelect) {
    assert_eq!(
        (bits.len(), bits.count_ones(), bits.get(4)),
        (8, 3, Some(true))
    );
    assert_eq!((bits.rank1(5), bits.rank0(5)), (2, 3));
    assert_eq!((bits.select1(1), bits.select0(1)), (Some(4), Some(2)));
    assert!(bits.ones().eq([1, 4, 5]));
}

#[test]
fn pointers_and_views_are_bit_vectors() {
    let bits = sample();
    let bytes = bits.to_bytes();
    answers_like_the_sample(DenseBitVec::view(&bytes).unwrap().0);
    answers_like_the_sample(Box::new(sample()));
    answers_like_the_sample(Rc::new(sample()));
    answers_like_the_sample(Arc::new(sample()));
    answers_like_the_sample(&bits);
}

#[test]
fn the_kind_can_be_chosen_at_run_time() {
    let kinds: [Box<dyn RankSelect>; 2] = [
        Box::new(sample()),
        Box::new(RrrBitVec::from(BitVec::from_bytes(&[0b1111]))),
    ];
    assert_eq!(kinds.map(|bits| bits.rank1(5)), [2, 4]);
}

#[test]
fn a_matrix_over_other_levels_says_so() {
    let bytes = WaveletMatrix::<RrrBitVec>::from_slice(b"abc").to_bytes();
    let error = WaveletMatrix::<DenseBitVec>::from_bytes(&bytes).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the file holds a wavelet matrix over `rrr` bit vectors, not `dense`"
    );
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_stated_length_does_not_make_the_checks_build_a_table() {
    let mut bytes = WaveletMatrix::<DenseBitVec>::from_slice(&[1u32 << 23]).to_bytes();
    bytes[40..48].copy_from_slice(&(1u64 << 33).to_le_bytes());
    let (covered, checksum) = bytes.split_last_chunk_mut().unwrap();
    *checksum = crc32fast::hash(covered).to_le_bytes();
    let error = WaveletMatrix::<DenseBitVec>::from_bytes(&bytes).unwrap_err();
    assert!(
        error.to_string().contains("starts do not match the length"),
        "{error}"
    );
}

#[test]
#[cfg(unix)]
fn saving_through_a_link_keeps_the_link() {
    use std::os::unix::fs::symlink;
    let folder = std::env::temp_dir().join(format!("pareto-bits-links-{}", std::process::id()));
    fs::create_dir(&folder).unwrap();
    symlink("target", folder.join("link")).unwrap();
    for _dangling_then_not in 0..2 {
        sample().save(folder.join("link")).unwrap();
        assert!(folder.join("link").is_symlink());
        assert_eq!(
            fs::read(folder.join("target")).unwrap(),
            sample().to_bytes()
        );
    }
    symlink("loop", folder.join("loop")).unwrap();
    assert!(matches!(
        sample().save(folder.join("loop")),
        Err(Error::Io(_))
    ));
    fs::remove_dir_all(folder).unwrap();
}

#[test]
fn trait_objects_are_bit_vectors() {
    let bits = sample();
    answers_like_the_sample(&bits as &dyn RankSelect);
    answers_like_the_sample(&bits as &(dyn RankSelect + Sync));
    answers_like_the_sample(Box::new(&bits) as Box<dyn RankSelect>);
    answers_like_the_sample(Box::new(sample()) as Box<dyn RankSelect + Send>);
    answers_like_the_sample(Rc::new(sample()) as Rc<dyn RankSelect>);
    answers_like_the_sample(Arc::new(sample()) as Arc<dyn RankSelect + Send + Sync>);
}
