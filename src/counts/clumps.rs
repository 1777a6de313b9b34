//! What counts that came in clumps are worth, from the number of records that each was made of.

/// Each record is one independent sighting. Where the records are a few watches, independent sightings share a watch
/// too, so that share of the further ones counts which would fill as many watches as were filled.
pub fn independent(counts: &[u32], records: &[u32], are_watches: bool) -> Vec<u32> {
    let worth = |share: f64| {
        let of_pair = move |(&count, &records): (&u32, &u32)| {
            let records = records.clamp(count.min(1), count);
            f64::from(records) + share * f64::from(count - records)
        };
        counts.iter().zip(records).map(of_pair)
    };
    let (watches, filled) = (
        f64::from(records.iter().copied().fold(2, u32::max)),
        worth(0.0).sum::<f64>(),
    );
    let would_fill = |share| {
        worth(share)
            .map(|own| watches * (1.0 - (1.0 - 1.0 / watches).powf(own)))
            .sum::<f64>()
    };
    let closer =
        |share: f64, halvings| share + 0.5_f64.powi(halvings).copysign(filled - would_fill(share));
    let (share, mut rest) = (
        if are_watches {
            (2..20).fold(0.5, closer)
        } else {
            0.0
        },
        0.5,
    );
    // Rounding carries its remainder on, so that it favours no count.
    let rounded = |own: f64| {
        let whole = (own + rest).floor();
        rest += own - whole;
        whole as u32
    };
    worth(share).map(rounded).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn further_sightings_in_a_watch_count_as_far_as_they_spread_over_the_watches() {
        // Two independent sightings fall in one of two watches half of the time.
        assert_eq!(
            independent(&[2, 2, 1, 0], &[1, 2, 1, 0], true),
            [2, 2, 1, 0]
        );
        assert_eq!(independent(&[9, 9, 9, 2], &[1, 1, 1, 1], true), [1; 4]);
        assert_eq!(independent(&[9, 4], &[3, 1], false), [3, 1]);
    }
}
