//! The limits on what is read, as the manual lists them. They lie far above real use, and keep a
//! damaged or hostile file from using up time, memory or stack.

/// Of a file, of what it unpacks to, and of all that it includes, in MiB.
pub const FILE_MIB: u64 = 256;
/// [`FILE_MIB`] in bytes.
pub const FILE_BYTES: u64 = FILE_MIB << 20;
/// Of the lines in a file.
pub const LINES: usize = 10_000_000;
/// Of the nodes in a file.
pub const NODES: usize = 500_000;
/// Of the arrows in a file.
pub const ARROWS: usize = 500_000;
/// How deep nodes may be nested. It bounds every recursion over a drawing.
pub const NESTING: usize = 200;
/// Beyond this a number is no position or size, and would overflow the geometry built on it.
pub const COORDINATE: f64 = 1e9;

/// How deep guards and `if` statements may nest.
pub const LABEL_DEPTH: usize = 64;
/// Of the conditions in one guard, whose cases take quadratic time to tell apart.
pub const CONDITIONS: usize = 1000;
/// Bounds the height of an expression's tree, and with it every recursion over one.
pub const EXPRESSION_DEPTH: usize = 200;

/// Of the elements in an XML text.
pub const XML_ELEMENTS: usize = 10_000_000;
/// How deep XML elements may be nested. It bounds every recursion over their tree.
pub const XML_DEPTH: usize = 1000;
/// How deep included files may include others.
pub const INCLUDE_DEPTH: usize = 16;
/// Of the includes in a file and in those that it includes.
pub const INCLUDES: usize = 256;
/// Of the text that a preprocessor's variables, calls and loops may go through, in MiB.
pub const EXPANSION_MIB: usize = 16;
/// How deep a preprocessor's calls, loops and expressions may nest.
pub const EXPANSION_DEPTH: usize = 128;
/// Of the states in a file times its rules that have a pattern for states.
pub const PATTERN_TRIALS: usize = 10_000_000;
/// How deep YAML values may be nested.
pub const YAML_DEPTH: usize = 64;
/// Of a file's diagnostics with one code. Further ones are only counted.
pub const DIAGNOSTICS: usize = 1000;
