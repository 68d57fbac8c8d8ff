//! Reads a block model that is a list of values: x fastest, then y, and the lowest bench first.

use std::num::NonZeroUsize;

use crate::coordinates::{self, Model};
use crate::support::Outcome;
use crate::support::marks::{Mark, Marks, is_number};
use crate::support::notes::counted;
use crate::support::place::Cell;
use crate::support::records::{self, Separator};
use crate::support::text::Text;

/// The flags that give a list of values its shape.
#[derive(clap::Args)]
pub struct Shape {
    /// The number of blocks along x [default: as many as each line has]
    #[arg(long, requires = "values")]
    width: Option<NonZeroUsize>,
    /// The number of blocks along y [default: 1, a vertical section]
    #[arg(long, requires = "width")]
    length: Option<NonZeroUsize>,
    /// Fill rows of --width blocks, wherever the file's lines end
    #[arg(long, requires = "width")]
    wrap: bool,
}

/// The cells of a file in order, and where each line starts among them.
struct Lines<'a> {
    cells: Vec<Cell<'a>>,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    /// Leaves out the titles above the first line that is mostly numbers.
    fn new<Line: Iterator<Item = Cell<'a>> + Clone>(lines: impl Iterator<Item = Line>) -> Self {
        let (mut cells, mut starts) = (Vec::new(), Vec::new());
        for mut line in lines {
            if cells.is_empty()
                && 2 * line.clone().filter(|cell| is_number(cell.text)).count()
                    <= line.clone().count()
                && !line.clone().take(1).all(|cell| is_number(cell.text))
            {
                line.next().inspect(|cell| cell.note("starts a title, which is left out"));
            } else {
                starts.push(cells.len());
                cells.extend(line);
            }
        }
        Self { cells, starts }
    }

    fn iter(&self) -> impl Iterator<Item = &[Cell<'a>]> {
        let ends = self.starts.iter().copied().skip(1).chain([self.cells.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.cells[start..end])
    }

    /// The number of cells in every line, if there are several lines and they agree.
    fn common_width(&self) -> Option<usize> {
        let width = self.starts.get(1).copied()?;
        self.iter().all(|line| line.len() == width).then_some(width)
    }
}

impl Shape {
    pub fn read(&self, text: &Text) -> Outcome<Model> {
        let separator = self.separator(text);
        let records: Vec<_>;
        let lines = if separator == Separator::SPACE {
            Lines::new(
                text.lines()
                    .map(|(place, line)| line.split_whitespace().map(move |word| place.cell(word))),
            )
        } else {
            records = records::split(text, separator).collect::<Outcome<_>>()?;
            Lines::new(
                records
                    .iter()
                    .map(|record| (0..record.filled_width()).map(|index| record.cell(index))),
            )
        };
        let Some(first) = lines.cells.first() else {
            return Err(text.refuse("there are no values"));
        };
        let marks =
            Marks { given: text.decimal_mark, point_is_usual: separator != Separator::SEMICOLON };
        let numbers = marks.read(&lines.cells)?;
        let how = format!("parted by {} ({})", separator.name(), numbers.marks);

        if lines.common_width() == Some(4) && !self.wrap {
            let column = |index| numbers.values.iter().skip(index).step_by(4).copied().collect();
            match coordinates::arrange([0, 1, 2].map(column), column(3)) {
                Ok(_) if self.is_line_width(4) => first.place.note(
                    "each line is read as four values: if it is `x y z value`, leave out --width",
                ),
                Ok(model) => {
                    self.check_size(text, model.size)?;
                    text.summarize(format!(
                        "{}, from lines of `x y z value` with z upwards, {how}",
                        model.counts()
                    ));
                    return Ok(model);
                }
                Err(_) => {}
            }
        }
        let model = Model { size: self.size(text, &lines)?, values: numbers.values };
        text.summarize(format!(
            "{}, from a list of values with the lowest bench first, {how}",
            model.counts()
        ));
        Ok(model)
    }

    /// Commas part the values unless something else does, or each line could be one number.
    fn separator(&self, text: &Text) -> Separator {
        let lines = text
            .lines()
            .map(|(_, line)| line)
            .filter(|line| !line.starts_with(|first: char| first.is_alphabetic() || first == '#'));
        let lines: Vec<&str> = lines.collect();
        let has_spaced_values = |line: &&str| {
            !line.contains('"') && line.split(',').any(|part| part.trim().contains([' ', '\t']))
        };
        let is_a_column = || {
            self.width.is_some()
                && lines.iter().all(|line| is_number(line))
                && !lines.iter().all(|line| self.is_line_width(line.split(',').count()))
        };
        if lines.iter().any(|line| line.contains(';')) {
            Separator::SEMICOLON
        } else if !lines.iter().any(|line| line.contains(','))
            || lines.iter().any(has_spaced_values)
            || is_a_column()
            || (text.decimal_mark == Some(Mark::Comma) && !text.content.contains('"'))
        {
            Separator::SPACE
        } else {
            Separator::COMMA
        }
    }

    /// Whether so many values are a row or a bench of the given shape.
    fn is_line_width(&self, count: usize) -> bool {
        let bench =
            |width: NonZeroUsize| self.length.map_or(width, |length| width.saturating_mul(length));
        self.width.is_some_and(|width| [width.get(), bench(width).get()].contains(&count))
    }

    /// Refuses flags that contradict the size that a file's coordinates give.
    pub fn check_size(&self, text: &Text, [width, length, _]: [usize; 3]) -> Outcome {
        let agrees = |flag: Option<NonZeroUsize>, size| flag.is_none_or(|flag| flag.get() == size);
        if agrees(self.width, width) && agrees(self.length, length) {
            return Ok(());
        }
        Err(text.refuse(format!("the lines look like `x y z value` for benches of {width} by {length}: leave out --width and --length, or say --wrap if all are values")))
    }

    fn size(&self, text: &Text, lines: &Lines<'_>) -> Outcome<[usize; 3]> {
        // Lines of four could be coordinates with some blocks missing.
        let implied = lines.common_width().filter(|width| ![1, 4].contains(width));
        let width = self.width.map(NonZeroUsize::get).or(implied);
        let width = width.ok_or_else(|| text.refuse("this is not a MineLib file, nor `x y z value` for a full box of blocks, so it needs --width"))?;
        if self.width.is_some() && !self.wrap {
            self.check_lines(lines, width)?;
        }
        let (count, length) = (lines.cells.len(), self.length.map_or(1, NonZeroUsize::get));
        let benches = count / width / length;
        if benches * length * width != count {
            return Err(
                text.refuse(format!("{count} values do not fill benches of {width} by {length}"))
            );
        }
        if self.length.is_none() && benches > 2 * width.max(5) {
            text.note(format!("this is read as one section, {width} wide and {benches} benches deep: give a 3-D model its --length, or say --length 1"));
        }
        Ok([width, length, benches])
    }

    /// Lines that agree with each other, or some of which are rows, were meant as rows. Others are
    /// running text.
    fn check_lines(&self, lines: &Lines<'_>, width: usize) -> Outcome {
        let common = lines.common_width();
        let odd = lines.iter().find(|line| !self.is_line_width(line.len()));
        let Some(odd) = odd.filter(|_| lines.starts.len() > 1 && common != Some(1)) else {
            return Ok(());
        };
        let doubt =
            format!("this line has {}, but --width is {width}", counted(odd.len(), "value"));
        if common.is_some() || lines.iter().any(|line| line.len() == width) {
            return Err(odd[0]
                .place
                .refuse(format!("{doubt}: if line ends mean nothing, say --wrap")));
        }
        odd[0].place.note(format!("{doubt}: line ends are taken to mean nothing, as with --wrap"));
        Ok(())
    }
}
