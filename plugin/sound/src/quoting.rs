//! How other people's text is shown in our messages.

/// `text` in quotation marks, cut to a length that suits a message.
pub fn quoted(text: &str) -> String {
    let start = one_line(&text.chars().take(40).collect::<String>());
    format!("\"{start}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// Other people's text must not break a line of the editor, or steer a terminal.
pub fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}
