//! The formats in which a picture leaves the program.

use serde::Deserialize;

use super::compose::{svg_document, text_document};
use super::{Picture, Room, latex};

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) enum PictureFormat {
    Svg,
    Latex,
    LatexFragment,
    Text,
}

impl PictureFormat {
    /// What `draw` gives for `room`, or for less where TeX could not set that.
    pub fn fitted(self, mut room: Room, draw: impl Fn(Room) -> Option<Picture>) -> Option<Picture> {
        loop {
            let picture = draw(room)?;
            let fits = match self {
                PictureFormat::Svg | PictureFormat::Text => true,
                _ => latex::fits(&picture, self == PictureFormat::Latex),
            };
            if fits || (room.steps, room.worlds) == (1, 1) {
                return Some(picture);
            }
            // Long labels go first, since they cost the most room.
            if room.width > Room::FOLDED.width {
                room.width = Room::FOLDED.width.max(room.width / 4);
            } else {
                room.steps = room.steps.min(picture.tableau.lines.len().max(1)).div_ceil(2);
                room.worlds = room.worlds.div_ceil(2);
            }
        }
    }

    pub fn write(self, pictures: &[Picture]) -> String {
        match self {
            PictureFormat::Svg => svg_document(pictures),
            PictureFormat::Latex => latex::document(pictures),
            PictureFormat::LatexFragment => latex::fragment(pictures),
            PictureFormat::Text => text_document(pictures),
        }
    }
}
