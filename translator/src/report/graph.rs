//! The call graph as pictures: one for each group of programs that call one another.
//!
//! In a large codebase, a few *shared* routines are called from everywhere, and lines to them would hide all else.
//! They stand apart, and a number on each caller takes the place of its lines.

use std::collections::{BTreeMap, BTreeSet};

use cob2rs::diagnostics::Code;
use petgraph::unionfind::UnionFind;

use super::html::{list, table, text};
use super::layers;
use super::model::Model;

/// A routine is shared if it has more callers than this.
const MOST_CALLERS: usize = 7;
const ROW: f64 = 32.0;
const HEIGHT: f64 = 24.0;
const MARGIN: f64 = 6.0;
const CHARACTER: f64 = 7.3;

struct Node {
    name: String,
    page: Option<String>,
    class: &'static str,
    /// The names of the shared routines that it calls.
    shared: Vec<String>,
}

pub fn picture(model: &Model) -> String {
    let (mut nodes, mut edges) = graph(model);
    let mut callers = BTreeMap::<_, Vec<_>>::new();
    edges.iter().for_each(|&(from, to)| callers.entry(to).or_default().push(from));
    callers.retain(|_, callers| callers.len() > MOST_CALLERS);
    for (from, to) in edges.extract_if(.., |(_, to)| callers.contains_key(to)) {
        let name = nodes[to].name.clone();
        nodes[from].shared.push(name);
    }

    let mut groups = UnionFind::new(nodes.len());
    edges.iter().for_each(|&(from, to)| _ = groups.union(from, to));
    let mut members = BTreeMap::<_, Vec<_>>::new();
    edges.iter().for_each(|&edge| members.entry(groups.find(edge.0)).or_default().push(edge));
    let mut members = Vec::from_iter(members.into_values());
    members.sort_by_key(|edges| std::cmp::Reverse(edges.len()));
    let pictures = String::from_iter(members.iter().map(|edges| svg(&nodes, edges)));

    let joined = BTreeSet::from_iter(edges.iter().flat_map(|&(from, to)| [from, to]));
    let alone = (0..nodes.len()).filter(|node| !joined.contains(node) && !callers.contains_key(node));
    let alone = String::from_iter(alone.map(|node| chip(&nodes[node]) + "\n"));
    let shared = callers.iter().map(|(&node, callers)| {
        [chip(&nodes[node]), callers.len().to_string(), list(callers.iter().map(|&caller| text(&nodes[caller].name)))]
    });
    let shared = table(["Routine", "#Callers", "Called by"], shared);
    let keys = [
        ("job", "job"),
        ("main", "main program"),
        ("called", "subprogram"),
        ("blocked", "does not translate"),
        ("missing", "missing"),
    ];
    let keys = keys.iter().filter(|(class, _)| nodes.iter().any(|node| node.class == *class));
    let mut markup = format!(
        "<p class=\"legend\">{}</p>\n",
        String::from_iter(keys.map(|(class, label)| format!("<span class=\"chip {class}\">{label}</span>")))
    );
    if !shared.is_empty() {
        markup += "<p class=\"faint\">+2 after a name means that it also calls two of the shared routines below.</p>\n";
    }
    markup += &format!("<div class=\"pictures\">\n{pictures}</div>\n");
    if !shared.is_empty() {
        markup += &format!(
            "<h3>Shared routines</h3>\n<p class=\"faint\">So many programs call these that no lines lead to them.</p>\n{shared}"
        );
    }
    if !alone.is_empty() {
        markup += &format!("<h3>With no other known calls</h3>\n<div class=\"chips\">\n{alone}</div>\n");
    }
    markup
}

fn graph(model: &Model) -> (Vec<Node>, Vec<(usize, usize)>) {
    let (mut nodes, mut firsts) = (Vec::new(), Vec::new());
    let node = |name: &str, page: Option<&String>, class| Node {
        name: name.to_owned(),
        page: page.cloned(),
        class,
        shared: Vec::new(),
    };
    for source in &model.sources {
        firsts.push(nodes.len());
        nodes.extend(source.programs.is_empty().then(|| node(&source.title(), Some(&source.page), "blocked")));
        for program in source.programs.iter().map(|translated| translated.program) {
            let class = if program.binary.is_some() { "main" } else { "called" };
            nodes.push(node(&program.name, Some(&source.page), if program.is_job { "job" } else { class }));
        }
    }
    let mut edges =
        BTreeSet::from_iter(model.calls.iter().map(|(from, to)| (firsts[from.0] + from.1, firsts[to.0] + to.1)));
    for (source, first) in model.sources.iter().zip(firsts) {
        for diagnostic in
            source.diagnostics.iter().filter(|it| [Code::MissingProgram, Code::UntranslatedProgram].contains(&it.code))
        {
            let (Some(name), line) = (&diagnostic.subject, source.file.source_map.locate(diagnostic.span).line) else {
                continue;
            };
            let known = nodes.iter().position(|it| it.name == *name && ["blocked", "missing"].contains(&it.class));
            let class = if diagnostic.code == Code::MissingProgram { "missing" } else { "blocked" };
            nodes.extend(known.is_none().then(|| node(name, None, class)));
            let caller = source.programs.iter().rposition(|it| it.program.line <= line).unwrap_or(0);
            edges.insert((first + caller, known.unwrap_or(nodes.len() - 1)));
        }
    }
    (nodes, edges.into_iter().collect())
}

impl Node {
    fn suffix(&self) -> String {
        if self.shared.is_empty() { String::new() } else { format!(" +{}", self.shared.len()) }
    }

    fn tip(&self) -> String {
        text(&if self.shared.is_empty() {
            self.name.clone()
        } else {
            format!("{} also calls {}", self.name, self.shared.join(", "))
        })
    }

    fn target(&self) -> String {
        self.page.as_ref().map_or(String::new(), |page| format!(" href=\"{}\"", text(page)))
    }
}

fn chip(node: &Node) -> String {
    format!(
        "<a class=\"chip {}\"{} title=\"{}\">{}<i>{}</i></a>",
        node.class,
        node.target(),
        node.tip(),
        text(&node.name),
        node.suffix()
    )
}

/// Callers are on the left.
fn svg(nodes: &[Node], edges: &[(usize, usize)]) -> String {
    let layout = layers::arrange(edges);
    let mut widths = BTreeMap::<usize, f64>::new();
    for (&node, point) in &layout.nodes {
        let width = (nodes[node].name.chars().count() + nodes[node].suffix().len()) as f64 * CHARACTER + 20.0;
        widths.entry(point.layer).and_modify(|widest| *widest = widest.max(width)).or_insert(width);
    }
    // More lines need more room to be told apart.
    let gap = (52.0 + edges.len() as f64).min(130.0);
    let left = |layer: usize| MARGIN + widths.range(..layer).map(|(_, width)| width + gap).sum::<f64>();
    let right = |layer: usize| left(layer) + widths.get(&layer).unwrap_or(&0.0);
    let middle = |row: f64| MARGIN + HEIGHT / 2.0 + row * ROW;
    // Each node holds a copy of its own edges, which shows while the pointer is on it.
    let (mut markup, mut own_edges) = (String::new(), BTreeMap::<usize, String>::new());
    for (&(from, to), route) in edges.iter().zip(&layout.routes) {
        let (first, last) = (layout.nodes[&from], layout.nodes[&to]);
        let is_backward = last.layer <= first.layer;
        let (mut x, mut y) = (right(route[0].layer), middle(route[0].row));
        let mut path = format!("M{x:.0} {y:.0}");
        for (index, point) in route.iter().enumerate().skip(1) {
            let (next_x, next_y) = (left(point.layer), middle(point.row));
            path += &format!("C{0:.0} {y:.0} {0:.0} {next_y:.0} {next_x:.0} {next_y:.0}", x.midpoint(next_x));
            (x, y) = (right(point.layer), next_y);
            path.extend((index + 1 < route.len()).then(|| format!("H{x:.0}")));
        }
        // An arrowhead, at the callee's end.
        let (tip, back) = if is_backward { (right(last.layer), 7) } else { (left(last.layer), -7) };
        path.extend((from == to).then(|| "c26 -4 26 -16 0 -8".to_owned()));
        path += &format!("M{tip:.0} {:.0}m{back} -4l{} 4l{back} 4", middle(last.row), -back);
        markup += &format!("<path class=\"edge{}\" d=\"{path}\"/>", if is_backward { " backward" } else { "" });
        [from, to].into_iter().for_each(|end| own_edges.entry(end).or_default().push_str(&path));
    }
    for (&index, point) in &layout.nodes {
        let (node, x, y, width) = (&nodes[index], left(point.layer), middle(point.row), widths[&point.layer]);
        markup += &format!(
            "<a class=\"node {}\"{}><title>{}</title><path class=\"lit\" d=\"{}\"/>\
             <rect x=\"{x:.0}\" y=\"{:.0}\" width=\"{width:.0}\" height=\"{HEIGHT}\" rx=\"5\"/>\
             <text x=\"{:.0}\" y=\"{:.0}\">{}<tspan>{}</tspan></text></a>",
            node.class,
            node.target(),
            node.tip(),
            own_edges[&index],
            y - HEIGHT / 2.0,
            x + 10.0,
            y + 4.0,
            text(&node.name),
            node.suffix()
        );
    }
    let lowest = layout.routes.iter().flatten().map(|point| point.row).fold(0.0, f64::max);
    let loops = if edges.iter().any(|(from, to)| from == to) { 22.0 } else { 0.0 };
    let (width, height) = (left(usize::MAX) - gap + MARGIN + loops, middle(lowest) + HEIGHT / 2.0 + MARGIN);
    format!(
        "<figure><svg width=\"{width:.0}\" height=\"{height:.0}\" role=\"group\" aria-label=\"Calls\">{markup}</svg></figure>\n"
    )
}
