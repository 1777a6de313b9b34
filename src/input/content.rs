//! A source as text, whatever its encoding, and a workbook's sheet as CSV.

use std::borrow::Cow;

use super::encoding::decode;
use super::error::Result;
use super::foreign::refuse_binary;
use super::options::{Format, ReadOptions};
use super::report::Remarks;
use super::source::Source;
use super::table::{Readings, Separator, Table, workbook};

pub struct Text<'a> {
    pub content: Cow<'a, str>,
    pub is_sheet: bool,
}

impl<'a> Text<'a> {
    pub fn of(source: &'a Source, options: &ReadOptions, remarks: &mut Remarks) -> Result<Self> {
        refuse_binary(&source.bytes)?;
        let is_sheet = workbook::is_zip(&source.bytes);
        let content = if is_sheet {
            workbook::to_csv(&source.bytes, options.sheet.as_deref(), remarks)?.into()
        } else {
            decode(&source.bytes, options.encoding.as_deref(), remarks)?
        };
        Ok(Self { content, is_sheet })
    }

    pub fn readings(&self, options: &ReadOptions) -> Result<Readings<'_>> {
        let tables = match self.is_sheet {
            true => vec![Table::new(&self.content, Separator::COMMA, options)],
            false => Table::candidates(&self.content, options)?,
        };
        Ok(Readings::weigh(tables, options))
    }

    /// The cells of a table that is not the network.
    pub fn table(&self) -> Result<Table<'_>> {
        let options = ReadOptions {
            format: Some(Format::EdgeList),
            ..ReadOptions::default()
        };
        Ok(self.readings(&options)?.into_table())
    }
}
