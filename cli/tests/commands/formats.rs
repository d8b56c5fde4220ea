//! Converting between kinds, and between an index and the formats that `dump` writes.

use roaring::RoaringBitmap;

use crate::{Folder, KINDS};

const RANGES: &str = "0\n10-12\n63-64\n65530-131080\n200000\n";

#[test]
fn a_converted_index_is_the_one_built_from_the_data() {
    let folder = Folder::new();
    for kind in KINDS {
        folder.succeeds(
            &format!("build - -o {kind} --kind {kind} --format ranges --len 200100"),
            RANGES,
        );
    }
    for from in KINDS {
        for to in KINDS {
            folder.succeeds(&format!("build {from} -o converted --kind {to}"), "");
            assert!(
                folder.read("converted") == folder.read(to),
                "{from} to {to}"
            );
        }
    }
}

#[test]
fn what_dump_writes_builds_the_same_index() {
    let folder = Folder::new();
    for (ranges, len) in [(RANGES, 200_003), ("", 0), ("", 70), ("0-127\n", 128)] {
        for kind in ["dense", "compressed"] {
            let build = format!("build - --kind {kind} --len {len} --format");
            folder.succeeds(&format!("{build} ranges -o x"), ranges);
            assert_eq!(folder.succeeds("dump x --format ranges", ""), ranges);
            for format in ["positions", "bits", "raw", "roaring"] {
                let dumped = folder.run(&format!("dump x --format {format}"), "").stdout;
                folder.succeeds(&format!("{build} {format} -o again"), dumped);
                assert!(
                    folder.read("again") == folder.read("x"),
                    "{kind} {format} {len}"
                );
            }
        }
    }
}

#[test]
fn dump_writes_each_format_as_the_manual_gives_it() {
    let folder = Folder::new();
    folder.succeeds("build - -o x --len 18", "0,15");
    let dump = |format| folder.run(&format!("dump x --format {format}"), "").stdout;
    assert_eq!(dump("bits"), b"100000000000000100\n");
    assert_eq!(dump("raw"), [1, 0x80, 0]);
    let bitmap = RoaringBitmap::deserialize_from(&dump("roaring")[..]).unwrap();
    assert!(bitmap.iter().eq([0, 15]));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn roaring_has_64_bit_values_where_it_must() {
    let folder = Folder::new();
    folder.succeeds(
        "build - -o x --kind compressed --format ranges",
        "4294967295-4294967297",
    );
    let dumped = folder.run("dump x --format roaring", "").stdout;
    let bitmap = roaring::RoaringTreemap::deserialize_from(&dumped[..]).unwrap();
    assert!(bitmap.iter().eq(4_294_967_295..=4_294_967_297));
}

/// It would not end if any step went through the ones.
#[test]
#[cfg(target_pointer_width = "64")]
fn a_range_of_any_length_is_built_converted_dumped_and_compared() {
    let folder = Folder::new();
    let ranges = "3\n10-4611686018427387903\n";
    folder.succeeds("build - -o x --kind compressed --format ranges", ranges);
    folder.succeeds("build x -o y --kind compressed", "");
    assert_eq!(folder.succeeds("dump y --format ranges", ""), ranges);
    assert_eq!(
        folder.json("compare y --json", "")["ones"],
        (1u64 << 62) - 9
    );
}
