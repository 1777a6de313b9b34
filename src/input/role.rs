//! What a column may be used for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Source,
    Target,
    N,
    X,
    Q,
    Count,
    Effort,
    Wave,
    Observer,
    Ignored,
}

impl Role {
    pub(super) const ALL: [Self; 10] = [
        Self::Source,
        Self::Target,
        Self::N,
        Self::X,
        Self::Q,
        Self::Count,
        Self::Effort,
        Self::Wave,
        Self::Observer,
        Self::Ignored,
    ];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}
