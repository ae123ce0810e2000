//! Where the fields of a record lie.
//!
//! A *column* is one occurrence of an elementary item. An *area* is a stretch of bytes with one *alternative* or, through
//! REDEFINES, several; a file's records are the alternatives of the outermost area. Which columns a record has, and
//! where, depends on its contents, so a walk asks a [`Guide`].

use std::collections::HashMap;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::{Field, Kind, Occurs, Scalar};

const MOST_COLUMNS: usize = 1_000_000;

pub struct Layout {
    /// Those of every alternative, with every table full.
    pub columns: Vec<Column>,
    records: Vec<Alternative>,
    by_name: HashMap<String, Vec<usize>>,
    by_label: HashMap<String, usize>,
}

pub struct Column {
    /// Its name and subscripts, with the names of its groups in front if it needs them to be unique.
    pub label: String,
    /// The way to it through groups and tables.
    pub path: Vec<Step>,
    pub scalar: Scalar,
    /// When every table is full.
    pub bytes: Range<usize>,
    /// Its own name and that of each group above it.
    names: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Step {
    /// Unique in its group: a second FILLER is `FILLER#2`.
    Name(String),
    /// Counted from 0.
    Index(usize),
}

pub struct Alternative {
    pub name: String,
    /// Of one occurrence.
    pub size: usize,
    /// How many columns one occurrence has.
    width: usize,
    occurs: Option<Occurs>,
    slides: bool,
    /// None if it is elementary.
    areas: Vec<Vec<Alternative>>,
}

/// What a walk must ask about one record.
pub trait Guide {
    /// The position of the alternative to follow. Each comes with its columns.
    fn choose(&mut self, area: &[(&Alternative, Range<usize>)], so_far: &Placement) -> usize;

    /// How many occurrences a table of varying length has. It starts at `offset`, and its first has `columns`.
    fn count(
        &mut self,
        occurs: &Occurs,
        offset: usize,
        size: usize,
        columns: Range<usize>,
        so_far: &Placement,
    ) -> usize;
}

/// The columns of one record, in order.
#[derive(Default)]
pub struct Placement {
    pub places: Vec<Place>,
    /// Where the last ends.
    pub end: usize,
}

pub struct Place {
    pub column: usize,
    pub bytes: Range<usize>,
}

impl Layout {
    pub fn new(records: &[Field]) -> Result<Self> {
        let alternatives = Vec::from_iter(records.iter().map(Alternative::of));
        let width = alternatives.iter().fold(0_usize, |sum, it| sum.saturating_add(it.all_columns()));
        ensure!(width <= MOST_COLUMNS, "the record has more than {MOST_COLUMNS} fields");
        let mut layout =
            Self { columns: Vec::new(), records: alternatives, by_name: HashMap::new(), by_label: HashMap::new() };
        for (record, name) in records.iter().zip(unique_names(records)) {
            let is_implied = records.len() == 1 && !record.children().is_empty() && record.occurs.is_none();
            layout.add(record, 0, Vec::from_iter((!is_implied).then_some(Step::Name(name))), Vec::new());
        }
        let mut uses = HashMap::<String, usize>::new();
        layout.columns.iter().for_each(|column| *uses.entry(column.label.clone()).or_default() += 1);
        for (index, column) in layout.columns.iter_mut().enumerate() {
            if uses[&column.label] > 1 {
                column.label = label(&column.path, usize::MAX);
            }
            layout.by_label.insert(column.label.to_uppercase(), index);
            layout.by_name.entry(column.names[0].to_uppercase()).or_default().push(index);
        }
        Ok(layout)
    }

    fn add(&mut self, field: &Field, offset: usize, path: Vec<Step>, outer: Vec<String>) {
        let names = [vec![field.name.clone()], outer].concat();
        for index in 0..field.occurs.as_ref().map_or(1, |occurs| occurs.max) {
            let (start, mut path) = (offset + index * field.size, path.clone());
            path.extend(field.occurs.as_ref().map(|_| Step::Index(index)));
            if let Kind::Scalar(scalar) = field.kind {
                let (label, bytes) = (label(&path, 1), start..start + field.size);
                self.columns.push(Column { label, path, scalar, bytes, names: names.clone() });
                continue;
            }
            let (mut area, mut end) = (start, start);
            for (child, name) in field.children().iter().zip(unique_names(field.children())) {
                area = if child.redefines { area } else { end };
                end = end.max(area + child.size * child.occurs.as_ref().map_or(1, |occurs| occurs.max));
                self.add(child, area, [path.clone(), vec![Step::Name(name)]].concat(), names.clone());
            }
        }
    }

    pub fn records(&self) -> &[Alternative] {
        &self.records
    }

    /// The length of the longest record.
    pub fn size(&self) -> usize {
        self.records.iter().map(Alternative::extent).max().unwrap_or(0)
    }

    pub fn walk(&self, guide: &mut impl Guide) -> Placement {
        let mut placement = Placement::default();
        if !self.records.is_empty() {
            placement.end = walk_area(&self.records, 0, 0, guide, &mut placement);
        }
        placement
    }

    /// The column of the item `name` that belongs with the column `near`: in the same occurrence, and the nearest.
    pub fn column_named(&self, name: &str, near: usize) -> Option<usize> {
        let subscripts = Vec::from_iter(self.columns.get(near)?.subscripts());
        let belongs = |&column: &usize| subscripts.starts_with(&Vec::from_iter(self.columns[column].subscripts()));
        let candidates = self.by_name.get(&name.to_uppercase())?.iter().copied().filter(belongs);
        candidates.min_by_key(|&column| (column > near, column.abs_diff(near)))
    }

    pub fn column_labelled(&self, label: &str) -> Option<usize> {
        self.by_label.get(&label.to_uppercase()).copied()
    }

    /// The columns of the alternatives that `is_followed` accepts, by their area and their position in it.
    pub fn columns_where(&self, is_followed: &impl Fn(&[Alternative], usize) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        collect_columns(&self.records, &mut 0, is_followed, &mut found);
        found
    }

    pub fn has_column(&self, name: &str) -> bool {
        self.by_name.contains_key(&name.to_uppercase())
    }

    /// Every area that has several alternatives.
    pub fn choices(&self) -> Vec<&[Alternative]> {
        let (mut found, mut pending) = (Vec::new(), vec![&self.records[..]]);
        while let Some(area) = pending.pop() {
            found.extend((area.len() > 1).then_some(area));
            pending.extend(area.iter().flat_map(|it| &it.areas).map(Vec::as_slice).rev());
        }
        found
    }
}

impl Column {
    /// Whether `name` is its label, its name or that of a group above it.
    pub fn is_within(&self, name: &str) -> bool {
        self.names.iter().chain([&self.label]).any(|own| own.eq_ignore_ascii_case(name))
    }

    pub fn is_filler(&self) -> bool {
        self.names[0] == "FILLER"
    }

    fn subscripts(&self) -> impl Iterator<Item = usize> {
        self.path.iter().filter_map(|step| if let Step::Index(index) = step { Some(*index) } else { None })
    }
}

impl Alternative {
    fn of(field: &Field) -> Self {
        let areas = field.children().chunk_by(|_, next| next.redefines);
        let areas = Vec::from_iter(areas.map(|area| Vec::from_iter(area.iter().map(Self::of))));
        let width = areas.iter().flatten().fold(0_usize, |sum, it| sum.saturating_add(it.all_columns()));
        let width = if matches!(field.kind, Kind::Scalar(_)) { 1 } else { width };
        Self {
            name: field.name.clone(),
            size: field.size,
            width,
            occurs: field.occurs.clone(),
            slides: field.slides,
            areas,
        }
    }

    fn most(&self) -> usize {
        self.occurs.as_ref().map_or(1, |occurs| occurs.max)
    }

    fn extent(&self) -> usize {
        self.size * self.most()
    }

    fn all_columns(&self) -> usize {
        self.width.saturating_mul(self.most())
    }

    /// Places one occurrence, and returns where it ends.
    fn walk(&self, offset: usize, mut column: usize, guide: &mut impl Guide, placement: &mut Placement) -> usize {
        if self.areas.is_empty() {
            placement.places.extend((self.width > 0).then_some(Place { column, bytes: offset..offset + self.size }));
            return offset + self.size;
        }
        let (mut end, mut full_end) = (offset, offset);
        for area in &self.areas {
            let start = if area[0].slides { end } else { full_end };
            let extent = area.iter().map(Self::extent).max().unwrap_or(0);
            let used = walk_area(area, start, column, guide, placement);
            (end, full_end) = (if area.len() > 1 { start + extent } else { used }, full_end + extent);
            column += area.iter().map(Self::all_columns).sum::<usize>();
        }
        end
    }
}

fn walk_area(
    area: &[Alternative],
    offset: usize,
    mut column: usize,
    guide: &mut impl Guide,
    placement: &mut Placement,
) -> usize {
    let mut chosen = &area[0];
    if area.len() > 1 {
        let with_columns = Vec::from_iter(area.iter().map(|it| {
            column += it.all_columns();
            (it, column - it.all_columns()..column)
        }));
        let (alternative, columns) = &with_columns[guide.choose(&with_columns, placement)];
        (chosen, column) = (alternative, columns.start);
    }
    let count = match &chosen.occurs {
        Some(occurs @ Occurs { depending_on: Some(_), .. }) => {
            guide.count(occurs, offset, chosen.size, column..column + chosen.width, placement).min(occurs.max)
        }
        _ => chosen.most(),
    };
    (0..count).fold(offset, |start, index| chosen.walk(start, column + index * chosen.width, guide, placement))
}

fn collect_columns(
    area: &[Alternative],
    next: &mut usize,
    is_followed: &impl Fn(&[Alternative], usize) -> bool,
    found: &mut Vec<usize>,
) {
    for (position, alternative) in area.iter().enumerate() {
        let end = *next + alternative.all_columns();
        match (is_followed(area, position), alternative.areas.is_empty()) {
            (false, _) => {}
            (true, true) => found.extend(*next..end),
            (true, false) => {
                let areas = (0..alternative.most()).flat_map(|_| &alternative.areas);
                areas.for_each(|inner| collect_columns(inner, next, is_followed, found));
            }
        }
        *next = end;
    }
}

fn unique_names(fields: &[Field]) -> Vec<String> {
    let mut uses = HashMap::<&str, usize>::new();
    let mut names = Vec::new();
    for field in fields {
        let count = uses.entry(&field.name).and_modify(|count| *count += 1).or_insert(1);
        names.push(if *count == 1 { field.name.clone() } else { format!("{}#{count}", field.name) });
    }
    names
}

/// The last `most` names of `path`, and all its subscripts.
fn label(path: &[Step], most: usize) -> String {
    let (mut names, mut subscripts) = (Vec::new(), Vec::new());
    for step in path {
        match step {
            Step::Name(name) => names.push(name.as_str()),
            Step::Index(index) => subscripts.push((index + 1).to_string()),
        }
    }
    let name = names[names.len().saturating_sub(most)..].join(".");
    if subscripts.is_empty() { name } else { format!("{name}({})", subscripts.join(" ")) }
}
