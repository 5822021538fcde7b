//! The machines that come with the editor.

pub(crate) struct Example {
    pub(crate) title: &'static str,
    pub(crate) file_name: &'static str,
    pub(crate) text: &'static str,
}

macro_rules! example {
    ($title:literal, $file_name:literal) => {
        Example {
            title: $title,
            file_name: $file_name,
            text: include_str!(concat!("../../../assets/examples/", $file_name)),
        }
    };
}

pub(crate) static EXAMPLES: &[Example] = &[
    example!("Music Player", "music-player.harel"),
    example!("Password Meter", "password-meter.harel"),
    example!("Loading Spinner", "loading-spinner.harel"),
    example!("Battery Charger", "charger.harel"),
    example!("Reconnecting Client", "reconnecting-client.harel"),
    example!("Web Routing", "web-routing.harel"),
];
