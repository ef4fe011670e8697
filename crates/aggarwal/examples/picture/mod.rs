//! The little of SVG that the examples need.
#![allow(dead_code, reason = "each example uses a part")]

/// A picture on white. Later marks cover earlier ones.
pub struct Picture(String);

impl Picture {
    pub fn new(width: usize, height: usize) -> Self {
        Self(format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
             font-family='sans-serif' font-size='12'>\n<rect width='100%' height='100%' fill='white'/>\n"
        ))
    }

    /// Adds an element as it is written.
    pub fn add(&mut self, element: &str) {
        self.0.extend([element, "\n"]);
    }

    pub fn text(&mut self, [x, y]: [usize; 2], colour: &str, text: &str) {
        self.add(&format!(
            "<text x='{x}' y='{y}' fill='{colour}'>{text}</text>"
        ));
    }

    pub fn line(&mut self, [x, y]: [usize; 2], [u, v]: [usize; 2], colour: &str, width: f64) {
        self.add(&format!(
            "<path d='M{x} {y}L{u} {v}' stroke='{colour}' stroke-width='{width:.1}'/>"
        ));
    }

    pub fn dot(&mut self, [x, y]: [usize; 2], colour: &str, radius: usize) {
        self.add(&format!(
            "<circle cx='{x}' cy='{y}' r='{radius}' fill='{colour}'/>"
        ));
    }

    /// Writes the file that the command line names, or else `default`.
    pub fn save(self, default: &str) -> std::io::Result<()> {
        let path = std::env::args_os().nth(1).unwrap_or(default.into());
        std::fs::write(path, self.0 + "</svg>\n")
    }
}
