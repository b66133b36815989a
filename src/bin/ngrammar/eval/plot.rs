//! Konchady's figures 5 and 6 as SVG. They hold only numbers and fixed titles, so nothing needs escaping.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use itertools::Itertools;
use ngrammar::internal::base::rounded;

use super::sweep::{Point, Sweep};

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 440.0;
// The edges of the plotting area.
const LEFT: f64 = 70.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 55.0;
const BOTTOM: f64 = HEIGHT - 60.0;
const DIVISIONS: u8 = 10;
/// How far apart two points must be for both to be labelled.
const LABEL_SPACING: f64 = 45.0;
const INK: &str = "#1f5fa8";

/// A line through points. Its vertical axis is a percentage.
struct Plot {
    title: String,
    x_title: &'static str,
    y_title: &'static str,
    x_max: f64,
    /// Each point's x and y, and its label if it has one.
    points: Vec<(f64, f64, Option<f32>)>,
}

/// Writes `recall-precision.svg` and `accuracy-threshold.svg`, making the folder if need be.
pub fn write_plots(sweep: &Sweep, dir: &Path) -> Result<()> {
    fs::create_dir_all(dir).with_context(|| dir.display().to_string())?;
    for (name, plot) in [("recall-precision.svg", recall_plot(sweep)), ("accuracy-threshold.svg", accuracy_plot(sweep))]
    {
        let path = dir.join(name);
        fs::write(&path, plot.svg()).with_context(|| path.display().to_string())?;
    }
    Ok(())
}

fn recall_plot(sweep: &Sweep) -> Plot {
    let place = |Point { cut, scores }: &Point| Some((scores.recall?, scores.precision?, Some(*cut)));
    Plot {
        title: format!("Recall against precision, by {}", sweep.option.title().to_lowercase()),
        x_title: "Recall (% of wrong sentences)",
        y_title: "Precision (% of flagged sentences)",
        x_max: 100.0,
        points: sweep.points.iter().filter_map(place).collect(),
    }
}

fn accuracy_plot(sweep: &Sweep) -> Plot {
    let place = |Point { cut, scores }: &Point| Some((f64::from(*cut), scores.accuracy?, None));
    Plot {
        title: format!("Accuracy against {}", sweep.option.title().to_lowercase()),
        x_title: sweep.option.title(),
        y_title: "Accuracy (% of sentences)",
        x_max: sweep.points.last().map_or(1.0, |point| point.cut.into()),
        points: sweep.points.iter().filter_map(place).collect(),
    }
}

impl Plot {
    fn svg(&self) -> String {
        let (centre, middle) = (LEFT.midpoint(RIGHT), TOP.midpoint(BOTTOM));
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}"
  font-family="Helvetica, Arial, DejaVu Sans, sans-serif" font-size="13" text-anchor="middle" fill="#222">
<title>{title}</title>
<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>
<text x="{centre}" y="28" font-size="16">{title}</text>
<text x="{centre}" y="{HEIGHT}" dy="-16">{x_title}</text>
<text transform="translate(24 {middle}) rotate(-90)">{y_title}</text>
{grid}{curve}</svg>
"##,
            title = self.title,
            x_title = self.x_title,
            y_title = self.y_title,
            grid = self.grid(),
            curve = self.curve(),
        )
    }

    fn on_page(&self, x: f64, y: f64) -> (f64, f64) {
        (rounded(LEFT + (RIGHT - LEFT) * x / self.x_max, 1), rounded(BOTTOM - (BOTTOM - TOP) * y / 100.0, 1))
    }

    fn grid(&self) -> String {
        let division = |index: u8| {
            let share = f64::from(index) / f64::from(DIVISIONS);
            let (x_value, y_value) = (rounded(share * self.x_max, 2), rounded(share * 100.0, 2));
            let (x, y) = self.on_page(x_value, y_value);
            let colour = if index == 0 { "#222" } else { "#ddd" };
            format!(
                r#"<path d="M{x} {TOP}V{BOTTOM}M{LEFT} {y}H{RIGHT}" fill="none" stroke="{colour}"/>
<text x="{x}" y="{BOTTOM}" dy="19">{x_value}</text>
<text x="{LEFT}" y="{y}" dx="-8" dy="4" text-anchor="end">{y_value}</text>
"#
            )
        };
        // The axes come last, to lie on top of the grid.
        (0..=DIVISIONS).rev().map(division).collect()
    }

    fn curve(&self) -> String {
        let points = self.points.iter().map(|&(x, y, label)| (self.on_page(x, y), label)).collect_vec();
        let corners = points.iter().map(|((x, y), _)| format!("{x},{y}")).join(" ");
        let mut svg = format!("<polyline points=\"{corners}\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"2\"/>\n");
        let mut labelled: Vec<(f64, f64)> = Vec::new();
        for ((x, y), label) in points {
            svg += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"3\" fill=\"{INK}\"/>\n");
            let has_room = labelled.iter().all(|(other_x, other_y)| (x - other_x).hypot(y - other_y) >= LABEL_SPACING);
            if let Some(label) = label.filter(|_| has_room) {
                let style = format!("dx=\"4\" dy=\"-7\" text-anchor=\"start\" font-size=\"11\" fill=\"{INK}\"");
                svg += &format!("<text x=\"{x}\" y=\"{y}\" {style}>{label}</text>\n");
                labelled.push((x, y));
            }
        }
        svg
    }
}
