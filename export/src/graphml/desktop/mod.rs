//! Desktop yEd, in which a "realizer" says how each node and edge is drawn.

mod edge;
mod label;
mod node;
mod paint;
mod template;

pub(super) use edge::{label_box, write_edge};
pub(super) use node::write_node;
pub(super) use paint::colors;
pub(super) use template::{
    declare_namespace, edge_data, give_edge_realizer, node_data, renew_realizer,
};
