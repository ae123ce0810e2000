//! The DD statement.

use super::Builder;
use super::condition::Scope;
use super::expand::{Exec, Part};
use super::parameters::Parameters;
use crate::jobs::cards;
use crate::jobs::model::{DataSet, Dd, Disposition, Records, Status, Target};
use crate::jobs::{Checked, malformed, unsupported};
use crate::source::Span;

/// Those after DSNTYPE choose devices, space and paper, and have no effect.
const KEYWORDS: &str = "DSN DISP SYSOUT DDNAME DLM SYMBOLS DCB RECFM LRECL BLKSIZE DSORG LIKE REFDD SPACE DSNTYPE \
    ACCODE AMP AVGREC BLKSZLIM BUFNO BURST CCSID CHARS CHKPT COPIES DATACLAS DEST DSID EATTR EXPDT FCB FLASH FREE \
    FREEVOL HOLD KEYLEN KEYOFF LABEL LGSTREAM MAXGENS MGMTCLAS MODIFY OPTCD OUTLIM OUTPUT PROTECT RECORG RETPD RLS \
    ROACCESS SECMODEL SEGMENT SEP SPIN STORCLAS SYMLIST TERM UCS UNIT VOL VOLUME";

const LONGEST_RECORD: usize = 32_760;

impl Exec {
    /// The parts of a DD, with those that DDNAME stands for.
    pub fn parts(&self, name: &str) -> Vec<&Part> {
        let own = |name: &str| self.dds.iter().find(|(other, _)| other == name).map_or(&[][..], |(_, parts)| parts);
        let resolved = own(name).iter().flat_map(|part| match part.parameters.get("DDNAME").map(own) {
            Some(other @ [_, ..]) => other,
            _ => std::slice::from_ref(part),
        });
        resolved.collect()
    }
}

impl Builder<'_, '_> {
    /// The DDs of a step that are `wanted`.
    pub(super) fn dds(&mut self, exec: &Exec, wanted: impl Fn(&str) -> bool) -> Vec<Dd> {
        let is_lent = |name: &str| {
            exec.dds.iter().flat_map(|(_, parts)| parts).any(|part| part.parameters.get("DDNAME") == Some(name))
        };
        let mut dds: Vec<Dd> = Vec::new();
        for (name, _) in exec.dds.iter().filter(|(name, _)| wanted(name) && !is_lent(name)) {
            for part in if dds.iter().any(|dd| dd.name == *name) { Vec::new() } else { exec.parts(name) } {
                let dd = self.dd(exec, name, part);
                let Some(dd) = self.reader.keep(dd) else { continue };
                self.earlier.push((exec.name.clone(), dd.clone()));
                let is_built =
                    |data_set: &DataSet| self.built.iter().any(|it| data_set.name.split('(').next() == Some(it));
                dds.extend((!matches!(&dd.target, Target::DataSet(it) if is_built(it))).then_some(dd));
            }
        }
        dds
    }

    fn dd(&self, exec: &Exec, name: &str, Part { span, comments, parameters, data }: &Part) -> Checked<Dd> {
        let span = *span;
        let is_known = |key: &str| KEYWORDS.split_whitespace().any(|known| known == key);
        let odd = parameters.positional.iter().find(|word| !["*", "DATA", "DUMMY"].contains(&word.as_str()));
        if let Some(odd) = odd.or(parameters.keywords.iter().map(|(key, _)| key).find(|key| !is_known(key))) {
            return unsupported(span, format_args!("the DD parameter {odd}"));
        }
        let target = match (data, parameters.get("DSN"), parameters.keywords.iter().rfind(|(key, _)| key == "SYSOUT")) {
            (Some(cards), ..) => Target::Cards(cards.iter().map(|card| card.text.clone()).collect()),
            (_, Some("NULLFILE"), _) => Target::Dummy,
            _ if parameters.has("DUMMY") || parameters.get("DDNAME").is_some() => Target::Dummy,
            (_, _, Some((_, class))) if class.contains("INTRDR") => {
                return unsupported(span, "submitting a job through INTRDR");
            }
            (_, _, Some(_)) => Target::Sysout,
            (_, Some(reference), _) if reference.starts_with("*.") => {
                match &self.referent(exec, reference, span)?.target {
                    Target::DataSet(earlier) => {
                        Target::DataSet(disposed(earlier.name.clone(), earlier.generation, parameters, span)?)
                    }
                    Target::Dummy => Target::Dummy,
                    _ => return malformed(span, format!("{reference} is not a data set")),
                }
            }
            (_, given, _) => {
                let unnamed = format!("&&{}.{name}", exec.name);
                let (name, generation) = full_name(given.unwrap_or(&unnamed), span)?;
                Target::DataSet(disposed(name, generation, parameters, span)?)
            }
        };
        Ok(Dd { name: name.into(), comments: comments.clone(), target, records: self.records(exec, parameters, span)? })
    }

    fn records(&self, exec: &Exec, parameters: &Parameters, span: Span) -> Checked<Records> {
        let mut records = match ["DCB", "REFDD", "LIKE"].iter().find_map(|key| parameters.get(key)) {
            Some(reference) if reference.starts_with("*.") => match self.referent(exec, reference, span)? {
                Dd { target: Target::DataSet(DataSet { name, generation: None, .. }), records, .. }
                    if records.length.is_none() =>
                {
                    Records { like: Some(name.clone()), ..records.clone() }
                }
                other => other.records.clone(),
            },
            Some(model) => {
                Records { like: Some(cards::data_set_name(&cards::unquoted(model), span)?), ..Records::default() }
            }
            None => Records::default(),
        };
        let number = |key| {
            parameters.get(key).filter(|it| *it != "X").map(|it| cards::number(it, 0, LONGEST_RECORD, span)).transpose()
        };
        records.length = number("LRECL")?.filter(|&length| length > 0).or(records.length);
        if let Some(format) = parameters.get("RECFM") {
            if !format.starts_with(['F', 'V', 'U']) || format.contains(|letter| !"FVUBSTAM".contains(letter)) {
                return malformed(span, format!("`{format}` is not a record format"));
            }
            (records.is_variable, records.has_asa) = (!format.starts_with('F'), format.contains('A'));
            if format.starts_with('U') {
                records.length = None;
            } else if records.length.is_none() && !records.is_variable && !format.contains('B') {
                records.length = number("BLKSIZE")?.filter(|&length| length > 0);
            }
            records.length = records.length.or(records.is_variable.then_some(LONGEST_RECORD));
        }
        Ok(records)
    }

    /// What `*.dd`, `*.step.dd` or `*.step.procstep.dd` names.
    fn referent(&self, exec: &Exec, reference: &str, span: Span) -> Checked<&Dd> {
        let (step, name) = match reference[2..].rsplit_once('.') {
            Some((step, name)) if !exec.name.ends_with(step) || self.scope(exec).step(step, span).is_ok() => {
                (self.scope(exec).step(step, span)?, name)
            }
            Some((_, name)) => (exec.name.clone(), name),
            None => (exec.name.clone(), &reference[2..]),
        };
        let found = self.earlier.iter().find(|(other, dd)| *other == step && dd.name == name);
        found.map_or_else(|| malformed(span, format!("there is no earlier DD {reference}")), |(_, dd)| Ok(dd))
    }

    pub(super) fn scope<'a>(&'a self, exec: &'a Exec) -> Scope<'a> {
        Scope { prefix: exec.name.rsplit_once('.').map_or("", |(caller, _)| caller), steps: &self.job.steps }
    }
}

/// The name of a data set, and its relative generation.
pub fn full_name(text: &str, span: Span) -> Checked<(String, Option<i32>)> {
    let mut name = cards::unquoted(text);
    // A symbol that has no value is the name of a temporary data set.
    if name.starts_with('&') && !name.starts_with("&&") && !name.contains('.') {
        name.insert(0, '&');
    }
    let relative = name.strip_suffix(')').and_then(|name| name.split_once('('));
    match relative.and_then(|(group, number)| Some((group, number.parse::<i16>().ok()?))) {
        Some((group, number)) => Ok((cards::data_set_name(group, span)?, Some(number.into()))),
        None => Ok((cards::data_set_name(&name, span)?, None)),
    }
}

fn disposed(name: String, generation: Option<i32>, parameters: &Parameters, span: Span) -> Checked<DataSet> {
    let parts = cards::list(parameters.get("DISP").unwrap_or_default());
    let part = |position: usize| parts.get(position).copied().unwrap_or_default();
    let status = match part(0) {
        "" | "NEW" => Status::New,
        "OLD" => Status::Old,
        "SHR" | "SHARE" => Status::Shared,
        "MOD" => Status::Extended,
        other => return malformed(span, format!("`{other}` is not NEW, OLD, SHR or MOD")),
    };
    let disposition = |word| match word {
        "" => Ok(None),
        "KEEP" | "CATLG" | "UNCATLG" => Ok(Some(Disposition::Keep)),
        "DELETE" => Ok(Some(Disposition::Delete)),
        "PASS" => Ok(Some(Disposition::Pass)),
        other => malformed(span, format!("`{other}` is not KEEP, CATLG, UNCATLG, DELETE or PASS")),
    };
    let quantities =
        parameters.get("SPACE").and_then(|space| cards::list(space).get(1).map(|it| cards::list(it).len()));
    let is_library = matches!(status, Status::New | Status::Extended)
        && (parameters.get("DSORG").is_some_and(|it| it.starts_with("PO"))
            || parameters.get("DSNTYPE").is_some_and(|it| it.contains("LIBRARY") || it == "PDS")
            || (quantities == Some(3) && parameters.get("DSORG").is_none()));
    Ok(DataSet {
        name,
        generation,
        status,
        normal: disposition(part(1))?,
        abnormal: disposition(part(2))?,
        is_library,
        extents: Vec::new(),
    })
}
