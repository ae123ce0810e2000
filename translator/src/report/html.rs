//! The pieces that every page is made of. Whatever comes from the source goes through [`text`].

/// Safe both between tags and in a quoted attribute.
pub fn text(raw: &str) -> String {
    let mut escaped = String::with_capacity(raw.len());
    for character in raw.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            // Controls, and the marks that reorder what is shown.
            '\0'..='\x08' | '\x0B'..='\x1F' | '\x7F'..='\u{9F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
                escaped.push('\u{FFFD}');
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A message, in which a pair of backquotes marks code.
pub fn prose(raw: &str) -> String {
    if raw.matches('`').count() % 2 == 1 {
        return text(raw);
    }
    let part = |(index, part)| if index % 2 == 1 { format!("<code>{}</code>", text(part)) } else { text(part) };
    raw.split('`').enumerate().map(part).collect()
}

/// `root` leads from the page to the report's folder.
pub fn document(title: &str, root: &str, class: &str, body: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n\
         <link rel=\"icon\" href=\"data:,\">\n<link rel=\"stylesheet\" href=\"{root}report.css\">\n\
         </head>\n<body class=\"{class}\">\n{body}</body>\n</html>\n",
        text(title)
    )
}

pub fn link(target: &str, label: &str) -> String {
    format!("<a href=\"{}\">{}</a>", text(target), text(label))
}

pub fn badge(class: &str, label: &str) -> String {
    format!("<span class=\"badge {class}\">{}</span>", text(label))
}

/// A heading that starts with `#` is that of a column of numbers. The cells are markup. With no rows there is no table.
pub fn table<const N: usize>(headings: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let class = |heading: &str| if heading.starts_with('#') { " class=\"number\"" } else { "" };
    let row = |cells: [String; N]| {
        let cells =
            String::from_iter(headings.iter().zip(cells).map(|(it, cell)| format!("<td{}>{cell}</td>", class(it))));
        format!("<tr>{cells}</tr>\n")
    };
    let body = String::from_iter(rows.into_iter().map(row));
    let head = String::from_iter(headings.map(|it| format!("<th{}>{}</th>", class(it), it.trim_start_matches('#'))));
    if body.is_empty() {
        return body;
    }
    format!("<div class=\"table\"><table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody>\n</table></div>\n")
}

/// The first few, and the others on request.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let items = Vec::from_iter(items);
    if items.len() <= SHOWN + 1 {
        return items.join(", ");
    }
    let (first, rest) = items.split_at(SHOWN);
    format!(
        "{} <details class=\"more\"><summary>and {} more</summary>{}</details>",
        first.join(", "),
        rest.len(),
        rest.join(", ")
    )
}

/// 12,345.
pub fn number(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", number(count / 1000), count % 1000) }
}
