//! Bounds on input, far above real use, so that a bad file is refused before it fills the memory.

/// Nodes in one network.
pub const MAX_NODES: usize = 10_000_000;
/// Rows or matrix entries that say something about a pair.
pub const MAX_PAIRS: usize = 500_000_000;
/// Times that one pair was measured.
pub const MAX_COUNT: u32 = 1_000_000_000;
/// Waves, observers or files of repeated measurements.
pub const MAX_WAVES: usize = 65_000;
/// Attributes of the nodes. Any further ones are left out.
pub const MAX_ATTRIBUTES: usize = 256;
/// Bytes in one node's name.
pub const MAX_NAME_BYTES: usize = 10_000;
/// Bytes in one line of a table or list.
pub const MAX_LINE_BYTES: usize = 16 << 20;
/// Depth of XML elements or GML brackets.
pub const MAX_NESTING: usize = 200;
/// Bytes in one file, after unpacking.
pub const MAX_FILE_BYTES: u64 = 2 << 30;
/// Measurements of all pairs together, which are summed in 64 bits.
pub const MAX_TOTAL_COUNT: u64 = 1 << 62;
