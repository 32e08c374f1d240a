package report

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html"
	"io/fs"
	"strings"
	"unicode"
)

var (
	//go:embed web/page.html
	skeleton string
	//go:embed web/page.css
	stylesheet string
	//go:embed web/*.js
	scripts embed.FS
)

// document fills the skeleton in one pass, so a name that looks like a slot stays as it is.
func document(page *Page, data []byte) ([]byte, error) {
	script, err := joinScripts()
	if err != nil {
		return nil, err
	}
	style := unixLines(stylesheet)
	verdict, rest := splitHeadline(page.Headline)
	var summary strings.Builder
	for _, line := range page.Summary {
		summary.WriteString("<p>" + html.EscapeString(line) + "</p>")
	}
	slots := strings.NewReplacer(
		"{{styleHash}}", hash(style),
		"{{scriptHash}}", hash(script),
		"{{style}}", style,
		"{{script}}", script,
		"{{scene}}", string(data),
		"{{name}}", html.EscapeString(cmp.Or(page.Instance.Name, "ksmart report")),
		"{{verdict}}", html.EscapeString(verdict),
		"{{headline}}", html.EscapeString(rest),
		"{{summary}}", summary.String(),
	)
	return []byte(slots.Replace(skeleton)), nil
}

// joinScripts makes one script of all. They only declare, so their order is free.
func joinScripts() (string, error) {
	paths, err := fs.Glob(scripts, "web/*.js")
	if err != nil {
		return "", err
	}
	parts := []string{`"use strict";`}
	for _, path := range paths {
		source, err := scripts.ReadFile(path)
		if err != nil {
			return "", err
		}
		parts = append(parts, unixLines(string(source)))
	}
	return strings.Join(append(parts, "main();"), "\n"), nil
}

// unixLines does what a browser does before it hashes, in case of a CRLF checkout.
func unixLines(source string) string { return strings.ReplaceAll(source, "\r\n", "\n") }

// hash names a source in a Content-Security-Policy.
func hash(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

func splitHeadline(headline string) (verdict, rest string) {
	rest = strings.TrimLeftFunc(headline, unicode.IsLetter)
	return strings.TrimSuffix(headline, rest), strings.TrimLeft(rest, ":,. ")
}
