//! Data in, cells out. No widget knows of sessions or keys.

mod cursor;
mod field;
mod panel;
mod plot;
mod scale;
mod table;

pub use cursor::Cursor;
pub use field::{Field, Typed};
pub use panel::Painter;
pub use plot::{Plot, Series, Stroke};
pub use scale::{Scale, round_up};
pub use table::{Column, Table};
