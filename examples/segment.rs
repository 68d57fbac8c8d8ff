//! Cuts an object out of an image, and re-solves as each seed is added.

mod support;

use std::io::{Cursor, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use image::{DynamicImage, ImageDecoder, ImageReader, Limits, Rgb, RgbImage};
use petflow::incremental::{self, Change};
use petflow::{Options, Terminals};
use petgraph::graph::{NodeIndex, UnGraph};
use support::{Outcome, input, notes};

/// Cuts an object out of an image. Each seed marks a spot as object or as background.
#[derive(Parser)]
struct Args {
    /// A PNG or JPEG image [default: a sample]
    image: Option<PathBuf>,
    /// `+X,Y` on the object or `-X,Y` off it, in pixels. The rim counts as background unless you say
    /// otherwise [default: the centre, or some that suit the sample]
    #[arg(long = "seed", value_name = "SEED", allow_hyphen_values = true, value_parser = parse_seed)]
    seeds: Vec<Seed>,
    /// Where to write the image with the mask laid over it
    #[arg(long, default_value = "segment.png")]
    output: PathBuf,
    /// The most pixels to accept
    #[arg(long, value_name = "COUNT", default_value_t = 100_000_000)]
    max_pixels: u32,
}

#[derive(Clone, Copy)]
struct Seed {
    x: u32,
    y: u32,
    is_object: bool,
}

fn parse_seed(text: &str) -> Result<Seed, &'static str> {
    let parse = || {
        let (x, y) = text.strip_prefix(['+', '-'])?.split_once(',')?;
        Some(Seed { x: x.parse().ok()?, y: y.parse().ok()?, is_object: text.starts_with('+') })
    };
    parse().ok_or("expected +X,Y or -X,Y")
}

/// The capacities that tie a seeded pixel to its side for good.
const OBJECT: (u32, u32) = (u32::MAX, 0);
const BACKGROUND: (u32, u32) = (0, u32::MAX);

/// Three discs on a grainy slope. Two of them touch.
fn sample() -> (RgbImage, Vec<Seed>) {
    let mut random = fastrand::Rng::with_seed(1);
    let image = RgbImage::from_fn(320, 200, |x, y| {
        let within = |(across, down, radius): (u32, u32, u32)| {
            x.abs_diff(across).pow(2) + y.abs_diff(down).pow(2) < radius.pow(2)
        };
        let colour = match [(90, 100, 55), (170, 90, 35), (260, 130, 38)].map(within) {
            [false, false, false] => [40, 70 + y as u8 / 4, 90],
            [_, _, false] => [220, 150, 50],
            _ => [200, 200, 180],
        };
        Rgb(colour.map(|channel| channel + random.u8(..20)))
    });
    let seeds = [(90, 100, true), (260, 130, true), (180, 90, false)];
    (image, seeds.map(|(x, y, is_object)| Seed { x, y, is_object }).to_vec())
}

/// Goes by the content, and turns a photograph as its camera says, so that seeds are where one sees them.
fn decode(mut input: impl Read, max_pixels: u32) -> Outcome<RgbImage> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.limits(Limits::no_limits());
    let mut decoder = reader.into_decoder()?;
    let ((width, height), orientation) = (decoder.dimensions(), decoder.orientation()?);
    if width.checked_mul(height).is_none_or(|pixels| pixels > max_pixels) {
        return Err(format!(
            "{width} by {height} is more than {max_pixels} pixels: see --max-pixels"
        )
        .into());
    }
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image.into_rgb8())
}

/// A node for each pixel, with its terminal capacities. An edge is dear to cut where the colours agree.
fn pixel_graph(image: &RgbImage) -> UnGraph<(u32, u32), u32> {
    let (width, height) = image.dimensions();
    let mut graph = UnGraph::default();
    for (x, y, colour) in image.enumerate_pixels() {
        let is_rim = x == 0 || y == 0 || x == width - 1 || y == height - 1;
        let pixel = graph.add_node(if is_rim { BACKGROUND } else { (0, 0) });
        for (x, y) in [x.checked_sub(1).map(|x| (x, y)), y.checked_sub(1).map(|y| (x, y))]
            .into_iter()
            .flatten()
        {
            let contrast: f64 = colour
                .0
                .iter()
                .zip(image[(x, y)].0)
                .map(|(&a, b)| f64::from(a.abs_diff(b)).powi(2))
                .sum();
            graph.add_edge(
                pixel,
                NodeIndex::from(y * width + x),
                1 + (100.0 * (-contrast / 1000.0).exp()) as u32,
            );
        }
    }
    graph
}

fn main() -> ExitCode {
    support::run(|output| segment(&Args::parse(), output))
}

fn segment(args: &Args, output: &mut dyn Write) -> Outcome {
    let (mut image, default_seeds) = match &args.image {
        Some(path) => {
            let image = decode(input::open(path)?, args.max_pixels)
                .map_err(|error| input::refuse(path, error))?;
            notes::summarize(input::refuse(
                path,
                format!("an image of {} by {} pixels", image.width(), image.height()),
            ));
            let centre = Seed { x: image.width() / 2, y: image.height() / 2, is_object: true };
            (image, vec![centre])
        }
        None => sample(),
    };
    let (width, height) = image.dimensions();
    let mut graph = pixel_graph(&image);
    let own_capacities = Terminals::per_node(|pixel: NodeIndex| graph[pixel]);
    let mut state =
        incremental::solve(&graph, &own_capacities, |edge| *edge.weight(), Options::new())?;
    drop(own_capacities);

    for seed in if args.seeds.is_empty() { &default_seeds } else { &args.seeds } {
        if seed.x >= width || seed.y >= height {
            return Err(format!(
                "the seed {},{} is outside the image of {width} by {height}",
                seed.x, seed.y
            )
            .into());
        }
        let radius = width.min(height) / 30;
        let span =
            |centre: u32, size: u32| centre.saturating_sub(radius)..size.min(centre + radius + 1);
        let brush: Vec<NodeIndex> = span(seed.y, height)
            .flat_map(|y| span(seed.x, width).map(move |x| (y * width + x).into()))
            .collect();
        brush
            .iter()
            .for_each(|&pixel| graph[pixel] = if seed.is_object { OBJECT } else { BACKGROUND });

        let started = Instant::now();
        let changes = brush.into_iter().map(Change::TerminalCapacity);
        let cost = incremental::update(
            &graph,
            &Terminals::per_node(|pixel: NodeIndex| graph[pixel]),
            |edge| *edge.weight(),
            &mut state,
            changes,
        )?;
        writeln!(
            output,
            "seed {},{}: the outline costs {cost}, found in {:.1?}",
            seed.x,
            seed.y,
            started.elapsed()
        )?;
    }

    let cut = state.min_cut(&graph)?;
    for (pixel, colour) in graph.node_indices().zip(image.pixels_mut()) {
        *colour = match graph[pixel] {
            OBJECT => Rgb([0, 200, 0]),
            BACKGROUND => Rgb([220, 0, 0]),
            _ if cut.source_side().contains(pixel) => *colour,
            _ => Rgb(colour.0.map(|channel| channel / 4)),
        };
    }
    image.save(&args.output).map_err(|error| format!("{}: {error}", args.output.display()))?;
    Ok(writeln!(
        output,
        "The object has {} pixels: see {}.",
        cut.source_side().len(),
        args.output.display()
    )?)
}
