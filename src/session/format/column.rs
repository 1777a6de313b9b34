//! Many numbers of one type, as one string of bytes.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Saved as the lowest byte of every number, then the next of every number, and so on. Like bytes
/// then stand together, which deflate can use.
#[derive(Default)]
pub struct Column<T>(pub Vec<T>);

pub trait Number: Copy {
    fn to_word(self) -> u64;
    fn from_word(word: u64) -> Self;
}

macro_rules! number {
    ($type:ty, $to_word:expr, $from_word:expr) => {
        impl Number for $type {
            fn to_word(self) -> u64 {
                $to_word(self)
            }

            fn from_word(word: u64) -> Self {
                $from_word(word)
            }
        }
    };
}

number!(bool, u64::from, |word| word != 0);
number!(u32, u64::from, |word| word as u32);
number!(u64, u64::from, u64::from);
number!(f32, |value: f32| value.to_bits().into(), |word| {
    f32::from_bits(word as u32)
});
number!(f64, f64::to_bits, f64::from_bits);

impl<T> FromIterator<T> for Column<T> {
    fn from_iter<I: IntoIterator<Item = T>>(numbers: I) -> Self {
        Self(Vec::from_iter(numbers))
    }
}

impl<T: Number> Serialize for Column<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = Vec::with_capacity(size_of_val(&self.0[..]));
        for byte in 0..size_of::<T>() {
            bytes.extend(
                self.0
                    .iter()
                    .map(|number| (number.to_word() >> (8 * byte)) as u8),
            );
        }
        serializer.serialize_bytes(&bytes)
    }
}

impl<'de, T: Number> Deserialize<'de> for Column<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = serde_bytes::ByteBuf::deserialize(deserializer)?;
        if !bytes.len().is_multiple_of(size_of::<T>()) {
            return Err(D::Error::custom("a column ends within a number"));
        }
        let count = bytes.len() / size_of::<T>();
        let number = |index: usize| {
            let shifted = |byte: usize| u64::from(bytes[byte * count + index]) << (8 * byte);
            T::from_word((0..size_of::<T>()).map(shifted).sum())
        };
        Ok((0..count).map(number).collect())
    }
}

/// Builds the rows of a table whose columns have these lengths.
pub fn rows<T>(lengths: &[usize], row: impl FnMut(usize) -> T) -> Result<Vec<T>, String> {
    if lengths.iter().any(|&length| length != lengths[0]) {
        return Err("the columns of a table differ in length".into());
    }
    Ok((0..lengths[0]).map(row).collect())
}
