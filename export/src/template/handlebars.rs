//! Renders a Handlebars block.

use std::sync::atomic::{AtomicI64, Ordering};

use handlebars::template::{Template, TemplateElement};
use handlebars::{
    Context, Handlebars, Helper, HelperResult, Output, RenderContext, RenderErrorReason,
    handlebars_helper,
};
use harelkit_model::{Diagnostic, codes};

use super::budget::{self, Budget, Capped};
use super::flat::Model;
use super::styles;

/// The helper that is added at both ends of each block, to count how often and how deeply it runs.
const METER: &str = "harelkit-meter";
const DEEPEST_BLOCK: i64 = 200;
/// Running a block takes about as long as so many steps of Jinja.
const STEPS_OF_A_BLOCK: u64 = 200;

/// The line of the block, if it is known, and the cause.
type Failure = (Option<usize>, String);

handlebars_helper!(capitalize: |text: str| styles::capitalize(text));

pub(super) struct Engine {
    registry: Handlebars<'static>,
    context: Context,
}

impl Engine {
    pub(super) fn new(model: &Model, budget: &Budget) -> Result<Self, Diagnostic> {
        let (budget, depth) = (budget.clone(), AtomicI64::new(0));
        let meter = move |helper: &Helper<'_>,
                          _: &Handlebars<'_>,
                          _: &Context,
                          _: &mut RenderContext<'_, '_>,
                          _: &mut dyn Output|
              -> HelperResult {
            let step = helper.param(0).and_then(|it| it.value().as_i64()).unwrap_or(0);
            let is_shallow = depth.fetch_add(step, Ordering::Relaxed) <= DEEPEST_BLOCK;
            if is_shallow && budget.spend(STEPS_OF_A_BLOCK / 2) {
                return Ok(());
            }
            Err(RenderErrorReason::Other(budget::SPENT.to_owned()).into())
        };
        let mut registry = Handlebars::new();
        registry.register_escape_fn(handlebars::no_escape);
        registry.register_helper("capitalize", Box::new(capitalize));
        registry.register_helper(METER, Box::new(meter));
        let context = Context::wraps(model)
            .map_err(|it| Diagnostic::error(codes::TEMPLATE, it.to_string()))?;
        Ok(Self { registry, context })
    }

    pub(super) fn render(&self, source: &str) -> Result<String, Failure> {
        let compile = |source: &str| {
            Template::compile(source)
                .map_err(|it| (it.pos().map(|at| at.0), it.reason().to_string()))
        };
        let mut template = compile(source)?;
        add_meters(&mut template, &compile(&format!("{{{{{METER} 1}}}}{{{{{METER} -1}}}}"))?);
        let mut registry = self.registry.clone();
        registry.register_template("block", template);
        let mut output = Capped::default();
        registry
            .render_with_context_to_write("block", &self.context, &mut output)
            .map_err(|error| (error.line_no, error.reason().to_string()))?;
        Ok(String::from_utf8_lossy(&output.0).into_owned())
    }
}

/// `meters` has the call for the start and that for the end.
fn add_meters(template: &mut Template, meters: &Template) {
    for element in &mut template.elements {
        let bodies = match element {
            TemplateElement::HelperBlock(block) => {
                [block.template.as_mut(), block.inverse.as_mut()]
            }
            TemplateElement::PartialBlock(block) | TemplateElement::DecoratorBlock(block) => {
                [block.template.as_mut(), None]
            }
            _ => continue,
        };
        bodies.into_iter().flatten().for_each(|body| add_meters(body, meters));
    }
    // An error in a meter is reported where the block starts.
    if let Some(first) = template.mapping.first().cloned() {
        template.mapping.insert(0, first.clone());
        template.mapping.push(first);
    }
    template.elements.insert(0, meters.elements[0].clone());
    template.elements.push(meters.elements[1].clone());
}
