//! Building a structure under the clock and the allocator's count.

use std::rc::Rc;

use pareto_bits::{Component, Space};
use pareto_bits_samples::Part;

use super::{Entered, Entrant, Runner};
use crate::heap::Mark;
use crate::host::{Entry, Size};
use crate::loops::stopwatch;
use crate::queries::Series;

/// What every adapter tells about its size.
pub trait Structure: Sized + 'static {
    /// Gives back spare capacity, after the clock has stopped.
    fn trimmed(self) -> Self {
        self
    }

    /// Our structures' own account of their space, which must match the allocator's.
    fn space(&self) -> Option<Space> {
        None
    }

    /// Further sizes, given the whole.
    fn other_sizes(&self, _heap: usize) -> Vec<Size> {
        Vec::new()
    }
}

/// The bytes that each optional select index added to a rival.
#[derive(Default)]
pub struct Layers {
    pub select1_bytes: Option<usize>,
    pub select0_bytes: Option<usize>,
}

impl Layers {
    pub fn sizes(&self, heap: usize) -> Vec<Size> {
        let without_select0 = heap.saturating_sub(self.select0_bytes.unwrap_or(0));
        let sizes = [
            self.select1_bytes.map(|select1| Size {
                part: Part::RankOnly,
                bytes: without_select0.saturating_sub(select1),
            }),
            self.select0_bytes.map(|_| Size {
                part: Part::WithoutSelect0,
                bytes: without_select0,
            }),
        ];
        sizes.into_iter().flatten().collect()
    }
}

/// Converts `data` to the structure's own kind of input, untimed, and times the build from that.
pub fn build<D: 'static, I, S: Structure, R: Runner + 'static>(
    data: &Rc<D>,
    convert: impl Fn(&D) -> I + 'static,
    construct: impl Fn(I) -> S + 'static,
    series: Vec<Series>,
    into_runner: impl FnOnce(S) -> R,
) -> Entered {
    let mark = Mark::now();
    let input = convert(data);
    let ((structure, build_nanos), peak) = mark.peak_during(|| stopwatch(|| construct(input)));
    let structure = structure.trimmed();
    let heap = mark.held();

    let mut sizes = vec![
        Size {
            part: Part::Heap,
            bytes: heap,
        },
        Size {
            part: Part::BuildPeak,
            bytes: peak,
        },
        Size {
            part: Part::Inline,
            bytes: size_of::<S>(),
        },
    ];
    sizes.extend(structure.other_sizes(heap));
    if let Some(space) = structure.space() {
        let components = components(&space);
        let stated: usize = components.iter().map(|size| size.bytes).sum();
        assert_eq!(
            stated, heap,
            "the structure's account of its bytes (left) is not the allocator's (right)"
        );
        sizes.extend(components);
    }
    let data = data.clone();
    let rebuild = move || {
        let input = convert(&data);
        stopwatch(|| construct(input)).1
    };
    Ok(Entrant {
        entry: Entry {
            series,
            sizes,
            build_nanos,
        },
        runner: Box::new(into_runner(structure)),
        rebuild: Box::new(rebuild),
    })
}

fn components(space: &Space) -> Vec<Size> {
    let parts = [
        (Component::Bits, Part::Bits),
        (Component::Classes, Part::Classes),
        (Component::Offsets, Part::Offsets),
        (Component::Encoded, Part::Encoded),
        (Component::Regions, Part::Regions),
        (Component::RankIndex, Part::RankIndex),
        (Component::Select1Index, Part::Select1Index),
        (Component::Select0Index, Part::Select0Index),
        (Component::Padding, Part::Padding),
        (Component::SelectIndex, Part::SelectIndex),
        (Component::SuffixSamples, Part::SuffixSamples),
        (Component::Documents, Part::Documents),
        (Component::PatternTable, Part::PatternTable),
    ];
    let sizes = parts.into_iter().map(|(component, part)| Size {
        part,
        bytes: space.bytes(component),
    });
    sizes.filter(|size| size.bytes > 0).collect()
}
