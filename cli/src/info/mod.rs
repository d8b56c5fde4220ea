//! `pbits info`.

mod bits;
mod sequences;
mod space;
mod text;

use std::path::Path;

use pareto_bits::{Kind, WaveletMatrix};

use crate::failure::{Cause, Failure};
use crate::kind::{BitKind, with_structure};
use crate::saved::SavedFile;
use crate::terminal::print;
pub use bits::Contents;
pub use space::Ratio;

pub fn run(file: &Path, json: bool) -> Result<(), Failure> {
    let saved = SavedFile::find(file, "`pbits build` or `pbits index`")?;
    if let Some(kind) = BitKind::of(saved.kind) {
        let info = with_structure!(kind, B => bits::Info::of(kind, &saved.open::<B>()?));
        return print(&info, json);
    }
    match saved.kind {
        Kind::Wavelet => {
            // Opening says what is wrong with levels of no known kind.
            let levels = saved.level_kind().unwrap_or(BitKind::Dense);
            let info = with_structure!(levels, B => sequences::MatrixInfo::of(levels, &saved.open::<WaveletMatrix<B>>()?));
            print(&info, json)
        }
        Kind::EliasFano => print(&sequences::SortedInfo::of(&saved.open()?), json),
        Kind::WaveletTree => print(&sequences::TreeInfo::of(&saved.open()?), json),
        Kind::FmIndex => print(&text::Info::of(&saved.open()?), json),
        kind => {
            let message = format!("holds the kind `{kind}`, which needs a newer pbits");
            Err(Failure::about(file, Cause::BadData, message))
        }
    }
}
