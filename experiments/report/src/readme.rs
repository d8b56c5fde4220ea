//! Rewrites the marked regions of a Markdown file.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::files::write_if_changed;
use crate::format;
use crate::pages::Region;

/// The file's new text, not yet written.
pub struct Readme<'a> {
    path: &'a Path,
    text: String,
    regions: Vec<&'static str>,
}

impl<'a> Readme<'a> {
    pub fn prepare(path: &'a Path, regions: &[Region]) -> Result<Self> {
        let text =
            fs::read_to_string(path).with_context(|| format!("{}: cannot read", path.display()))?;
        let mut readme = Self {
            path,
            text,
            regions: Vec::new(),
        };
        for Region { name, contents } in regions {
            if let Some(text) = with_region(&readme.text, name, contents)
                .with_context(|| path.display().to_string())?
            {
                readme.text = text;
                readme.regions.push(name);
            }
        }
        Ok(readme)
    }

    /// Gives a line that says what was done.
    pub fn write(self) -> Result<String> {
        let path = self.path.display();
        if self.regions.is_empty() {
            return Ok(format!(
                "Left {path} alone: it has no marked region for these results."
            ));
        }
        write_if_changed(self.path, self.text.as_bytes())?;
        Ok(format!(
            "Rewrote the {} in {path}.",
            format::list(self.regions)
        ))
    }
}

/// Replaces what lies between the markers of `name`; `None` if the text has neither marker.
fn with_region(text: &str, name: &str, contents: &str) -> Result<Option<String>> {
    let (begin, end) = (
        format!("<!-- begin {name} -->"),
        format!("<!-- end {name} -->"),
    );
    let places = |marker: &str| {
        text.match_indices(marker)
            .map(|(place, _)| place)
            .collect::<Vec<_>>()
    };
    match (&places(&begin)[..], &places(&end)[..]) {
        ([], []) => Ok(None),
        (&[start], &[stop]) if start < stop => Ok(Some(format!(
            "{}{begin}\n\n{}\n\n{}",
            &text[..start],
            contents.trim_end(),
            &text[stop..]
        ))),
        _ => bail!("there should be one {begin}, followed by one {end}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_region_changes() {
        let text = with_region("a\n<!-- begin x -->old<!-- end x -->\nb", "x", "new\n")
            .unwrap()
            .unwrap();
        assert_eq!(text, "a\n<!-- begin x -->\n\nnew\n\n<!-- end x -->\nb");
        assert_eq!(
            with_region(&text, "x", "new\n").unwrap().as_ref(),
            Some(&text)
        );
        assert_eq!(with_region(&text, "y", "new\n").unwrap(), None);
    }

    #[test]
    fn broken_markers_are_errors() {
        for text in [
            "<!-- begin x -->",
            "<!-- end x --><!-- begin x -->",
            "<!-- begin x --><!-- begin x --><!-- end x -->",
        ] {
            assert!(with_region(text, "x", "new").is_err(), "{text}");
        }
    }
}
