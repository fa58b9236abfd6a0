//! A report's figure, as it is saved: SVG on the page, and PNG from a canvas.

use std::error::Error;

use leptos::prelude::*;
use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;
use wakeful_figures::{Figure, svg};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlCanvasElement};

use crate::browser::{file_error::FileError, files};

/// A figure 12 cm wide then has 400 dots an inch.
const PNG_SCALE: u32 = 4;

/// `name` is for its files.
#[component]
pub fn SavableFigure(#[prop(into)] name: String, figure: Figure) -> impl IntoView {
    let (title, drawn) = (figure.title.clone(), svg(std::slice::from_ref(&figure)));
    let problem = RwSignal::new(drawn.as_ref().err().map(ToString::to_string));
    let text = drawn.unwrap_or_default();
    let [svg_name, png_name] =
        ["svg", "png"].map(|it| format!("wakeful-{}.{it}", name.replace(' ', "-")));
    // The element around it is the picture, and has its name.
    let shown = text.replacen("<svg ", "<svg aria-hidden=\"true\" ", 1);
    let save_svg = move |_| {
        problem.set(files::download_text(&svg_name, &text).err().map(|error| error.to_string()))
    };
    let save_png = move |_| match drawn_large(&figure) {
        Ok(canvas) => save_canvas(&canvas, png_name.clone(), problem),
        Err(error) => problem.set(Some(error.to_string())),
    };
    view! {
        <figure class="savable">
            // Plotters escapes every text in it.
            <div role="img" aria-label=title.clone() inner_html=shown></div>
            <div class="buttons">
                <button aria-label=format!("{title} as SVG") on:click=save_svg>"SVG"</button>
                <button aria-label=format!("{title} as PNG") on:click=save_png>"PNG"</button>
            </div>
            {move || problem.get().map(|cause| view! { <p class="problem" role="alert">"Cannot save it: "{cause}"."</p> })}
        </figure>
    }
}

fn drawn_large(figure: &Figure) -> Result<HtmlCanvasElement, Box<dyn Error>> {
    let canvas: HtmlCanvasElement =
        document().create_element("canvas").map_err(FileError::from)?.unchecked_into();
    let (width, height) = figure.full_size();
    canvas.set_width(width * PNG_SCALE);
    canvas.set_height(height * PNG_SCALE);
    let backend = CanvasBackend::with_canvas_object(canvas.clone()).ok_or("there is no canvas")?;
    figure.draw(&backend.into_drawing_area(), PNG_SCALE)?;
    Ok(canvas)
}

/// As PNG. `problem` is given the cause of a failure, or else cleared.
pub fn save_canvas(canvas: &HtmlCanvasElement, name: String, problem: RwSignal<Option<String>>) {
    let offer = Closure::once_into_js(move |png: Option<Blob>| {
        problem.try_set(match png {
            Some(png) => files::download(&name, &png).err().map(|error| error.to_string()),
            None => Some("the browser made no picture".into()),
        });
    });
    if let Err(error) = canvas.to_blob(offer.unchecked_ref()) {
        problem.set(Some(FileError::from(error).to_string()));
    }
}
