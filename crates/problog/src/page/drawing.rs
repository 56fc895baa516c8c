//! A graph as SVG, with its legend.

use problog_inference::Explanation;

use super::graph::{Graph, Link, Node, Role};
use super::label::Label;
use super::layout::{Edge, Layout, Point, Route};
use super::markup::{escaped, number, pointer};

const THINNEST: f64 = 1.0;
const WIDEST: f64 = 8.0;
/// A certain link shows no more than how the others hang together.
const CERTAIN_WIDTH: f64 = 1.5;
const NODE_PADDING: Point = [20.0, 13.0];
/// As many as the style sheet has.
const COLOURS: usize = 7;
/// With more nodes than this, their labels are made narrow.
const CROWD: usize = 14;
/// The drawing shrinks to fit the page, but no further than this. Then the ranking moves below it.
const LEAST_SCALE: f64 = 0.55;

pub(super) struct Drawing<'a> {
    pub explanation: &'a Explanation,
    pub graph: &'a Graph,
    /// The text of each fact.
    pub names: &'a [String],
}

impl Drawing<'_> {
    pub(super) fn html(&self) -> String {
        let Graph { nodes, links, .. } = self.graph;
        let label = |node: &Node| match node.role {
            Role::Asked => Label::new(&node.text, 15.0),
            _ if nodes.len() > CROWD => Label::narrow(&node.text, 13.0),
            _ => Label::new(&node.text, 13.0),
        };
        let labels: Vec<_> = nodes.iter().map(label).collect();
        let sizes: Vec<_> = labels.iter().map(|label| padded(label, NODE_PADDING)).collect();
        let captions: Vec<_> = links.iter().map(|link| self.caption(link)).collect();
        let edges = links.iter().zip(&captions).enumerate().map(|(id, (link, caption))| Edge {
            ends: if link.is_backwards { [link.to, link.from] } else { [link.from, link.to] },
            label_size: padded(caption, [6.0, 3.0]),
            weight: if self.is_best(id) { 3.0 } else { 1.0 },
        });
        let edges: Vec<Edge> = edges.collect();
        let layout = Layout::new(&sizes, &edges);

        let [width, height] = layout.size.map(f64::ceil);
        let mut svg = format!(
            "<figure style=\"flex-basis:{:.0}px\"><div class=\"canvas\"><svg viewBox=\"0 0 {width} {height}\" role=\"img\" \
             aria-label=\"The facts of the proofs\" \
             style=\"max-width:{:.0}px;min-width:{:.0}px\">\n",
            (width * LEAST_SCALE + 24.0).max(520.0),
            width * 1.15,
            width * LEAST_SCALE
        );
        // Better proofs lie on top, and labels on top of all.
        svg.extend(layout.routes.iter().enumerate().rev().map(|(id, route)| self.link(id, route)));
        for (id, route) in layout.routes.iter().enumerate() {
            let (centre, size) = (route.label_centre, edges[id].label_size);
            if captions[id].size()[0] > 0.0 {
                let content = rectangle(centre, size, 5.0) + &captions[id].at(centre);
                svg += &self.link_group("caption", id, &content);
            }
        }
        let kinds = self.kinds();
        for (id, (&centre, label)) in layout.centres.iter().zip(&labels).enumerate() {
            svg += &self.node(id, centre, label, &kinds);
        }
        format!("{svg}</svg></div>\n{}</figure>\n", self.legend(&kinds))
    }

    fn node(&self, id: usize, centre: Point, label: &Label, kinds: &[&str]) -> String {
        let (node, links) = (&self.graph.nodes[id], &self.graph.links);
        let kind = kinds.iter().position(|&kind| Some(kind) == kind_of(node));
        let (class, radius) = match node.role {
            Role::Asked => ("asked".to_owned(), 10.0),
            Role::Fact(_) => ("fact".to_owned(), 2.0),
            Role::Plain => (kind.map_or(String::new(), |kind| format!("kind{kind}")), 10.0),
        };
        let touching = (0..links.len()).filter(|&at| links[at].from == id || links[at].to == id);
        format!(
            "<g class=\"node {class}\" {}><title>{}</title>{}{}</g>\n",
            pointer(&format!("n{id}"), self.graph.keys(touching)),
            escaped(&node.text),
            rectangle(centre, padded(label, NODE_PADDING), radius),
            label.at(centre)
        )
    }

    fn is_best(&self, link: usize) -> bool {
        self.graph.proofs.first().is_some_and(|links| links.contains(&link))
    }

    /// The probability that the link's fact is as the proofs need it.
    fn strength(&self, link: &Link) -> Option<f64> {
        let assumption = link.assumption?;
        let probability = self.explanation.facts[assumption.fact].probability;
        Some(if assumption.holds { probability } else { 1.0 - probability })
    }

    fn width(&self, link: &Link) -> f64 {
        let strengths = self.graph.links.iter().filter_map(|link| self.strength(link));
        let strongest = strengths.fold(f64::MIN_POSITIVE, f64::max);
        let width = |share: f64| THINNEST + (WIDEST - THINNEST) * share * (0.2 + 0.8 * share);
        self.strength(link).map_or(CERTAIN_WIDTH, |strength| width(strength / strongest))
    }

    fn caption(&self, link: &Link) -> Label {
        let strength = self.strength(link).map(|strength| number(strength, 2));
        let words = [is_negated(link).then_some("not"), Some(&link.caption)];
        let words: Vec<_> = words.into_iter().flatten().filter(|word| !word.is_empty()).collect();
        let parts = [words.join(" "), strength.unwrap_or_default()];
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        Label::new(&parts.join(": "), 11.0)
    }

    fn link(&self, id: usize, route: &Route) -> String {
        let link = &self.graph.links[id];
        let width = self.width(link);
        let mut curve = route.curve.clone();
        if link.is_backwards {
            curve.reverse();
        }
        let head = if link.has_arrow { arrowhead(&mut curve, width) } else { String::new() };
        let points: Vec<_> = curve.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        let path = format!("M{}C{}", points[0], points[1..].join(" "));
        self.link_group(
            "link",
            id,
            &format!(r#"<path d="{path}" stroke-width="{width:.2}"/>{head}"#),
        )
    }

    fn link_group(&self, class: &str, id: usize, content: &str) -> String {
        let link = &self.graph.links[id];
        let (title, keys) = match link.assumption {
            Some(assumption) => {
                let probability = self.explanation.facts[assumption.fact].probability;
                let title = format!("{probability}::{}", self.names[assumption.fact]);
                (title, self.graph.keys_of_fact(assumption.fact))
            }
            None => ("certain".to_owned(), self.graph.keys([id])),
        };
        let best = if self.is_best(id) { " best" } else { "" };
        let negated = if is_negated(link) { " negated" } else { "" };
        let (pointer, title) = (pointer(&format!("l{id}"), keys), escaped(&title));
        format!(
            "<g class=\"{class}{best}{negated}\" {pointer}><title>{title}</title>{content}</g>\n"
        )
    }

    /// The prefixes that get a colour: none, unless most names have one and some share it.
    fn kinds(&self) -> Vec<&str> {
        let plain = self.graph.nodes.iter().filter(|node| node.role == Role::Plain);
        let mut all: Vec<&str> = plain.clone().filter_map(kind_of).collect();
        all.sort_unstable();
        let mut kinds: Vec<&[&str]> = all.chunk_by(|a, b| a == b).collect();
        kinds.sort_by_key(|nodes| std::cmp::Reverse(nodes.len()));
        let is_telling = (2..all.len()).contains(&kinds.len()) && 2 * all.len() > plain.count();
        let count = if self.graph.is_network && is_telling { COLOURS } else { 0 };
        kinds.iter().take(count).map(|nodes| nodes[0]).collect()
    }

    fn legend(&self, kinds: &[&str]) -> String {
        let links = &self.graph.links;
        let is_certain = self.explanation.is_order_certain;
        let entries = [
            (true, "line best", if is_certain { "most likely proof" } else { "best proof found" }),
            (!(0..links.len()).all(|id| self.is_best(id)), "line", "other proofs"),
            (true, "wedge", "wider is more probable"),
            (links.iter().any(is_negated), "line negated", "must be false"),
            (
                links.iter().any(|link| link.assumption.is_none()),
                "line certain",
                "no number: certain",
            ),
        ];
        let entry =
            |class: &str, text: &str| format!(r#"<li><i class="{class}"></i>{}"#, escaped(text));
        let shown = entries.into_iter().filter(|&(applies, ..)| applies);
        let mut items: String = shown.map(|(_, class, text)| entry(class, text)).collect();
        items.extend(
            kinds.iter().enumerate().map(|(k, kind)| entry(&format!("swatch kind{k}"), kind)),
        );
        format!("<ul class=\"legend\">{items}</ul>\n")
    }
}

fn is_negated(link: &Link) -> bool {
    link.assumption.is_some_and(|assumption| !assumption.holds)
}

/// The `pubmed` of `pubmed_123`.
fn kind_of(node: &Node) -> Option<&str> {
    let (prefix, _) = node.text.split_once(['_', ':', '/'])?;
    Some(prefix).filter(|prefix| (1..24).contains(&prefix.len()))
}

fn padded(label: &Label, padding: Point) -> Point {
    [0, 1].map(|axis| label.size()[axis] + padding[axis])
}

fn rectangle([x, y]: Point, [width, height]: Point, radius: f64) -> String {
    let (x, y) = (x - width / 2.0, y - height / 2.0);
    format!(
        r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}"/>"#
    )
}

/// Shortens a curve to make room for the head that this gives.
fn arrowhead(curve: &mut Vec<Point>, width: f64) -> String {
    let (length, half_base) = (7.0 + 0.5 * width, 3.2 + 0.6 * width);
    let tip = curve[curve.len() - 1];
    let distance = |point: Point| (tip[0] - point[0]).hypot(tip[1] - point[1]);
    let control = curve[curve.len() - 2];
    let unit = [0, 1].map(|axis| (tip[axis] - control[axis]) / distance(control).max(1e-9));
    let back = |point: Point, by: f64| [point[0] - unit[0] * by, point[1] - unit[1] * by];
    while curve.len() > 4 && distance(curve[curve.len() - 4]) < length {
        curve.truncate(curve.len() - 3);
    }
    let last = curve.len() - 1;
    let shortening = length - 0.5 - distance(curve[last]);
    curve[last - 1] = back(curve[last - 1], shortening);
    curve[last] = back(curve[last], shortening);
    let base = back(tip, length);
    let corner = |side: f64| [base[0] - unit[1] * side, base[1] + unit[0] * side];
    let points =
        [tip, corner(half_base), corner(-half_base)].map(|[x, y]| format!("{x:.1},{y:.1}"));
    format!(r#"<polygon points="{}"/>"#, points.join(" "))
}
