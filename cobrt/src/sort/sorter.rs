//! One sort, from its first record to its last.

use std::io;
use std::path::PathBuf;

use super::batch::Batch;
use super::gather::Gather;
use super::runs::{Merge, Runs};
use super::tags::PARALLEL_FROM;
use crate::RunUnit;
use crate::SortKey;
use crate::file::{Problem, Shape, Status};

const DEFAULT_BUDGET: usize = 128 << 20;
/// A batch addresses its records with 32 bits.
const LARGEST_BUDGET: usize = 2 << 30;
const SMALLEST_BUDGET: usize = 64 << 10;

pub(super) struct Sorter {
    keys: Vec<SortKey>,
    shape: Shape,
    /// A record shorter than this is padded before its keys are read.
    padded_length: usize,
    padded: Vec<u8>,
    image: Vec<u8>,
    budget: usize,
    batch: Batch,
    runs: Runs,
}

pub(super) enum Sorted {
    InMemory(Batch),
    Gathering(Gather),
    Merging(Merge),
}

impl Sorter {
    pub fn new(run: &RunUnit, keys: Vec<SortKey>, shape: Shape) -> Result<Self, Problem> {
        let padded_length = keys.iter().fold(shape.min, |length, key| length.max(key.end()));
        if padded_length > shape.max {
            return Err(Problem::new(Status::CONFLICTING_ATTRIBUTES, "a key lies outside the record"));
        }
        let setting = |name| run.variable(name).filter(|value| !value.is_empty());
        let budget = setting("COB_SORT_MEMORY").map_or(Ok(DEFAULT_BUDGET), |size| {
            let cause = format!("COB_SORT_MEMORY is {size:?}, not a size like \"64M\"");
            size.to_str().and_then(parse_size).ok_or_else(|| Problem::new(Status::PERMANENT_ERROR, cause))
        })?;
        let budget = budget.clamp(SMALLEST_BUDGET, LARGEST_BUDGET);
        let batch = Batch::new(SortKey::image_length(&keys));
        let runs = Runs::new(setting("TMPDIR").map_or_else(std::env::temp_dir, PathBuf::from));
        let image = vec![0; batch.image_length];
        Ok(Self { keys, shape, padded_length, padded: Vec::new(), image, budget, batch, runs })
    }

    #[inline]
    pub fn push(&mut self, record: &[u8]) -> io::Result<()> {
        if self.batch.size() >= self.budget {
            self.runs.add(&mut self.batch)?;
        }
        let length = record.len().max(self.shape.min);
        let record = if record.len() < self.padded_length {
            self.padded.clear();
            self.padded.extend_from_slice(record);
            self.padded.resize(self.padded_length, self.shape.page.space());
            &self.padded
        } else {
            record
        };
        SortKey::write_image(&self.keys, record, &mut self.image);
        self.batch.push(&self.image, &record[..length]);
        Ok(())
    }

    pub fn sort(self) -> io::Result<Sorted> {
        let Self { mut batch, runs, budget, .. } = self;
        if runs.is_empty() {
            batch.sort();
            let gather = if batch.count() < PARALLEL_FROM { Err(batch) } else { Gather::start(batch) };
            return Ok(gather.map_or_else(Sorted::InMemory, Sorted::Gathering));
        }
        runs.merge(batch, budget).map(Sorted::Merging)
    }
}

impl Sorted {
    #[inline]
    pub fn next(&mut self) -> io::Result<Option<&[u8]>> {
        match self {
            Self::InMemory(batch) => Ok(batch.next_record()),
            Self::Gathering(gather) => gather.next_record(),
            Self::Merging(merge) => merge.next_record(),
        }
    }
}

/// Bytes, with an optional K, M or G.
fn parse_size(size: &str) -> Option<usize> {
    let (digits, unit) = size.split_at(size.bytes().take_while(u8::is_ascii_digit).count());
    let power = ["", "K", "M", "G"].iter().position(|name| unit.trim().eq_ignore_ascii_case(name))?;
    Some(digits.parse::<usize>().ok()?.saturating_mul(1 << (10 * power)))
}
