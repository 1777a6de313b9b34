//! Parts of an area.

use ratatui::layout::Rect;

/// So many rows from `y` down, as wide as the area.
pub fn rows_at(area: Rect, y: u16, height: u16) -> Rect {
    Rect { y, height, ..area }
}

/// So many columns from `x` on, as high as the area.
pub fn columns_at(area: Rect, x: u16, width: u16) -> Rect {
    Rect { x, width, ..area }
}

/// The area with its left edge moved to `x`.
pub fn from_column(area: Rect, x: u16) -> Rect {
    columns_at(area, x, area.right() - x)
}
