// Summaries and emails are untrusted markup. Only plain structure survives: no script, style, form or image.
import { Marked } from 'marked';
import sanitizeHtml from 'sanitize-html';
import { escapeHtml } from '../basics/html.ts';

const TAGS = (
  'p br hr div span h1 h2 h3 h4 h5 h6 b strong i em u s del sub sup small code pre blockquote a time ' +
  'ul ol li dl dt dd table caption thead tbody tfoot tr th td article section'
).split(' ');

const MAX_NESTING = 100;
/** Markdown parsers can take quadratic time on odd input; past this length a summary is shown as plain text. */
const MAX_MARKDOWN_LENGTH = 30_000;
const KNOWN_TAG = new RegExp(
  `</?(${[...TAGS, 'html|body|script|style|img|iframe|svg|font'].join('|')})(\\s[^<>]*)?/?>`,
  'i',
);

export function sanitise(html: string): string {
  return sanitizeHtml(html, {
    allowedTags: TAGS,
    allowedAttributes: { a: ['href', 'rel'], td: ['colspan', 'rowspan'], th: ['colspan', 'rowspan'], ol: ['start'] },
    allowedSchemes: ['https', 'http', 'mailto', 'tel'],
    nonTextTags: ['script', 'style', 'textarea', 'option', 'title', 'noscript'],
    nestingLimit: MAX_NESTING,
    transformTags: {
      // A relative link would point into the console.
      a: (tagName, { href = '' }) => ({
        tagName,
        attribs: { ...(/^(https?|mailto|tel):/i.test(href) && { href }), rel: 'noopener noreferrer nofollow' },
      }),
      // Loading a remote image would tell its sender who read the email, and when.
      img: (_tagName, { alt }) => ({ tagName: 'span', attribs: {}, text: alt ? `[image: ${alt}]` : '' }),
    },
  });
}

export function textToHtml(text: string): string {
  const paragraphs = text.replaceAll('\r', '').split(/\n{2,}/);
  return paragraphs.map((paragraph) => `<p>${escapeHtml(paragraph).replaceAll('\n', '<br>')}</p>`).join('\n');
}

// Anything in angle brackets that is not a tag we know, such as "<order 12>", is the author's text.
const markdown = new Marked({
  breaks: true,
  renderer: { html: ({ text }) => (KNOWN_TAG.test(text) ? text : escapeHtml(text)) },
});

/** A summary is plain text, Markdown or HTML, as the tenant's prompt has it. */
export function summaryToHtml(summary: string): string {
  const text = /^```(?:html|markdown)?\n([^]*)\n```$/.exec(summary.trim())?.[1] ?? summary.trim();
  if (text.startsWith('<') && KNOWN_TAG.test(text)) return sanitise(text);
  if (text.length > MAX_MARKDOWN_LENGTH) return textToHtml(text);
  try {
    return sanitise(markdown.parse(text, { async: false }));
  } catch {
    // Deep enough nesting overflows the parser's stack.
    return textToHtml(text);
  }
}
