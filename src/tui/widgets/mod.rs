//! Data in, cells out. No widget knows of sessions or keys.

mod area;
mod cursor;
mod field;
mod panel;
mod plot;
mod scale;
mod search_box;
mod table;

pub use area::{columns_at, from_column, rows_at};
pub use cursor::Cursor;
pub use field::{Field, Typed};
pub use panel::Painter;
pub use plot::{Plot, Series, Stroke};
pub use scale::{Scale, round_up};
pub use search_box::SearchBox;
pub use table::{Column, Table};
