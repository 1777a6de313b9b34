//! What tells one set of data from any other. Autosaves and journals are found by it.
//!
//! It is the checksum of the bytes laid out here, which must stay as they are for good. Whatever
//! the data gain is added at the end, and only where it is present.

use crate::data::{Design, Evidence, Measurements};

/// 64-bit FNV-1a. Saved files depend on it, so it cannot be a hasher that may change.
pub struct Checksum(u64);

impl Checksum {
    pub fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    pub fn of(bytes: &[u8]) -> String {
        let mut checksum = Self::new();
        checksum.add(bytes);
        checksum.hex()
    }

    pub fn add(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    pub fn hex(&self) -> String {
        format!("{:016x}", self.0)
    }

    /// In LEB128.
    fn add_number(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.add(&[number as u8 | 0x80]);
            number >>= 7;
        }
        self.add(&[number as u8]);
    }

    fn add_evidence(&mut self, evidence: Evidence) {
        match evidence {
            Evidence::Trials { n, x } => [0, n, x]
                .into_iter()
                .for_each(|number| self.add_number(number as usize)),
            Evidence::Probability(q) => {
                self.add_number(1);
                self.add(&q.to_le_bytes());
            }
        }
    }
}

pub fn fingerprint(data: &Measurements) -> String {
    let mut sum = Checksum::new();
    sum.add_number(data.names.len());
    for name in &data.names {
        sum.add_number(name.len());
        sum.add(name.as_bytes());
    }
    sum.add_number(data.directed.into());
    sum.add_number(data.listed.len());
    for &(pair, evidence) in &data.listed {
        sum.add_number(pair.source as usize);
        sum.add_number(pair.target as usize);
        sum.add_evidence(evidence);
    }
    sum.add_evidence(data.unlisted);
    sum.add_number(data.kinds.is_some().into());
    if let Some(kinds) = &data.kinds {
        sum.add_number(kinds.len());
        kinds.iter().for_each(|&kind| sum.add_number(kind.into()));
    }
    // Other observers, attributes and side evidence leave the evidence on each pair as it is.
    if let Some(survey) = data.survey() {
        (0..data.node_count())
            .for_each(|node| sum.add_number(survey.own_looks(node as u32) as usize));
    }
    if let Some(counts) = &data.counts {
        (counts.seen.iter()).for_each(|&count| sum.add_number(count as usize));
        let efforts = counts.pair_efforts.iter().chain(&counts.node_efforts);
        efforts.for_each(|effort| sum.add(&effort.to_le_bytes()));
        if counts.efforts_multiply {
            sum.add(b"product");
        }
        (counts.independent.iter()).for_each(|&count| sum.add_number(count as usize));
    }
    let Design {
        asked,
        is_by_sources,
        cap,
        forbidden,
    } = &data.design;
    asked
        .iter()
        .for_each(|&is_asked| sum.add_number(is_asked.into()));
    if *is_by_sources {
        sum.add(b"sources");
    }
    cap.iter().for_each(|cap| sum.add_number(cap.most as usize));
    for end in forbidden.iter().flat_map(|pair| [pair.source, pair.target]) {
        sum.add_number(end as usize);
    }
    sum.hex()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checksum_is_fnv_1a() {
        assert_eq!(Checksum::of(b"a"), "af63dc4c8601ec8c");
        assert_eq!(Checksum::of(b"foobar"), "85944171f73967e8");
    }
}
