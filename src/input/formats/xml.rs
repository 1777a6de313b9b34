//! XML as a stream of opened and closed elements, with lines and limits.

use std::borrow::Cow;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::attributed::Graph;
use crate::data::limits::MAX_NESTING;
use crate::input::draft::Draft;
use crate::input::error::{ReadError, Result, check_limit};
use crate::input::lines::{is_padding, line_at, line_ends};
use crate::input::options::{Format, ReadOptions};
use crate::text::quoted;

pub struct Element<'a> {
    /// Without its namespace.
    pub name: &'a str,
    pub line: usize,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl Element<'_> {
    pub fn ends(&self) -> [Option<&str>; 2] {
        [self.get("source"), self.get("target")]
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|attribute| attribute.0 == name)
            .map(|attribute| &*attribute.1)
    }
}

pub trait Visitor: Default {
    fn open(&mut self, graph: &mut Graph, element: &Element) -> Result<()>;

    /// `text` is what the element holds outside its children.
    fn close(&mut self, graph: &mut Graph, name: &str, text: &str) -> Result<()>;
}

/// The format that the root element names. A table whose first name starts with `<` has none.
pub fn recognise(text: &str) -> Result<Option<Format>> {
    let text = text.trim_start_matches(is_padding);
    if !text.starts_with('<') {
        return Ok(None);
    }
    let mut reader = Reader::from_str(text);
    let root = loop {
        match reader.read_event() {
            Ok(Event::Start(start) | Event::Empty(start)) => {
                break local(start.name().0).to_lowercase();
            }
            Ok(Event::Eof) | Err(_) => break String::new(),
            Ok(_) => {}
        }
    };
    let fault = match root.as_str() {
        "graphml" => return Ok(Some(Format::GraphMl)),
        "gexf" => return Ok(Some(Format::Gexf)),
        "html" => "this is a web page, not the data; download the raw file".into(),
        "" if ["<?xml", "<graphml", "<gexf"]
            .iter()
            .any(|start| text.starts_with(start)) =>
        {
            "the XML ends before its first element; the file is cut short".into()
        }
        _ if text.starts_with("<?xml") || root == "graph" => format!(
            "this XML starts with {}, not with graphml or gexf; export the network as GraphML",
            quoted(&root)
        ),
        _ => return Ok(None),
    };
    Err(ReadError::new(fault))
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// Entities that a document defines itself are refused, never expanded.
pub fn read<V: Visitor>(document: &str, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let (mut visitor, mut graph) = (V::default(), Graph::new(draft));
    let mut reader = Reader::from_str(document);
    reader.config_mut().expand_empty_elements = true;
    // Where in `text` each open element starts.
    let (mut starts, mut text) = (Vec::new(), String::new());
    let (mut line, mut counted_to) = (1, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted_to, document.len());
        line += line_ends(&document.as_bytes()[counted_to..position]);
        counted_to = position;
        let event = reader
            .read_event()
            .map_err(|error| broken(line_at(document, reader.error_position() as usize), error))?;
        match event {
            Event::Start(start) => {
                check_limit(starts.len() + 1, MAX_NESTING, "nested elements", line)?;
                starts.push(text.len());
                visitor.open(&mut graph, &element(&start, line)?)?;
            }
            Event::End(end) => {
                let start = starts.pop().unwrap_or(0);
                visitor.close(&mut graph, local(end.name().0), &text[start..])?;
                text.truncate(start);
            }
            Event::Text(part) => text += &part.xml10_content(),
            Event::CData(part) => text += &part.xml10_content(),
            Event::GeneralRef(reference) => text += &resolve(&reference, line)?,
            Event::Eof if !starts.is_empty() => {
                return Err(broken(line, "it ends inside an element"));
            }
            Event::Eof => return graph.finish(options),
            _ => {}
        }
    }
}

fn element<'a>(start: &'a BytesStart, line: usize) -> Result<Element<'a>> {
    let mut attributes = Vec::new();
    for attribute in start.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| broken(line, error))?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| broken(line, error))?;
        attributes.push((attribute.key.0, value));
    }
    Ok(Element {
        name: local(start.name().0),
        line,
        attributes,
    })
}

fn resolve(reference: &BytesRef, line: usize) -> Result<String> {
    match reference
        .resolve_char_ref()
        .map_err(|error| broken(line, error))?
    {
        Some(character) => Ok(character.into()),
        None => resolve_predefined_entity(reference)
            .map(String::from)
            .ok_or_else(|| {
                broken(
                    line,
                    format!("the entity {} is not one of XML's own", quoted(reference)),
                )
            }),
    }
}

fn broken(line: usize, cause: impl std::fmt::Display) -> ReadError {
    let cause: String = cause.to_string().chars().take(200).collect();
    ReadError::at(
        line,
        format!("the XML is cut short or damaged ({cause}); export it again"),
    )
}
