//! Side evidence as signals: attributes of nodes, features of pairs, and similarities.

mod attribute;
mod feature;
mod piece;
mod pieces;
mod signals;
mod similarity;
mod ties;

pub use piece::Origin;
pub use pieces::Pieces;
pub use signals::SideSignals;
pub use ties::Ties;
