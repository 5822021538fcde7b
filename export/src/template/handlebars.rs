//! Renders a Handlebars block.

use handlebars::template::{Template, TemplateElement};
use handlebars::{
    Context, Handlebars, Helper, HelperResult, Output, RenderContext, RenderErrorReason,
    handlebars_helper,
};
use harelkit_model::Diagnostic;

use super::budget::{self, Budget, Capped};
use super::flat::Model;
use super::styles;

/// The helper that is added to each block, to count how often it runs.
const METER: &str = "harelkit-meter";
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
        let budget = budget.clone();
        let meter = move |_: &Helper<'_>,
                          _: &Handlebars<'_>,
                          _: &Context,
                          _: &mut RenderContext<'_, '_>,
                          _: &mut dyn Output|
              -> HelperResult {
            if budget.spend(STEPS_OF_A_BLOCK) {
                return Ok(());
            }
            Err(RenderErrorReason::Other(budget::SPENT.to_owned()).into())
        };
        let mut registry = Handlebars::new();
        registry.register_escape_fn(handlebars::no_escape);
        registry.register_helper("capitalize", Box::new(capitalize));
        registry.register_helper(METER, Box::new(meter));
        let context =
            Context::wraps(model).map_err(|it| Diagnostic::error("template", it.to_string()))?;
        Ok(Self { registry, context })
    }

    pub(super) fn render(&self, source: &str) -> Result<String, Failure> {
        let compile = |source: &str| {
            Template::compile(source)
                .map_err(|it| (it.pos().map(|at| at.0), it.reason().to_string()))
        };
        let mut template = compile(source)?;
        add_meters(&mut template, &compile(&format!("{{{{{METER}}}}}"))?.elements)?;
        let mut registry = self.registry.clone();
        registry.register_template("block", template);
        let mut output = Capped::default();
        registry
            .render_with_context_to_write("block", &self.context, &mut output)
            .map_err(|error| (error.line_no, error.reason().to_string()))?;
        Ok(String::from_utf8_lossy(&output.0).into_owned())
    }
}

/// Refuses partials, since one that includes itself would overflow the stack.
fn add_meters(template: &mut Template, meter: &[TemplateElement]) -> Result<(), Failure> {
    for (index, element) in template.elements.iter_mut().enumerate() {
        match element {
            TemplateElement::HelperBlock(block) => {
                for body in block.template.iter_mut().chain(&mut block.inverse) {
                    add_meters(body, meter)?;
                }
            }
            TemplateElement::PartialExpression(_)
            | TemplateElement::PartialBlock(_)
            | TemplateElement::DecoratorExpression(_)
            | TemplateElement::DecoratorBlock(_) => {
                let line = template.mapping.get(index).map(|it| it.0);
                return Err((line, "a block cannot have partials or decorators".to_owned()));
            }
            _ => {}
        }
    }
    template.elements.extend_from_slice(meter);
    Ok(())
}
