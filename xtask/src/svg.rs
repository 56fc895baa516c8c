//! The parts of a plot.

pub(crate) const GRID: &str = "#e5e5e5";

pub(crate) fn document([width, height]: [f64; 2], font_size: u8, content: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
         font-family='sans-serif' font-size='{font_size}'>\n\
         <rect width='100%' height='100%' fill='white'/>\n{content}</svg>\n"
    )
}

pub(crate) fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    let content = content.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x='{x:.1}' y='{y:.1}' {attributes}>{content}</text>\n")
}

pub(crate) fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str) -> String {
    format!("<line x1='{x1:.1}' y1='{y1:.1}' x2='{x2:.1}' y2='{y2:.1}' stroke='{colour}'/>\n")
}
