package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// Decode turns a file into UTF-8 text. It has a note if it had to guess the encoding.
func Decode(name string, data []byte) (origin Origin, notes []string, err error) {
	origin = Origin{Name: name}
	from, guessed, err := encodingOf(data)
	if err == nil && from != nil {
		data, err = from.NewDecoder().Bytes(data)
	}
	if err != nil {
		return origin, nil, origin.Errorf(Nowhere, "%w", err)
	}
	// Some tools add a mark to a file that has one, and DOS tools end with Ctrl-Z.
	origin.Text = withoutFence(strings.TrimRight(strings.TrimLeft(string(data), byteOrderMark), "\x1a"))
	if at := strings.IndexByte(origin.Text, 0); at >= 0 {
		return origin, nil, origin.Errorf(Place(at), "the file holds a zero byte, so it is damaged or is not text")
	}
	if strings.TrimSpace(origin.Text) == "" {
		return origin, nil, origin.Errorf(Nowhere, "the file is empty")
	}
	if guessed {
		notes = []string{"the file is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8"}
	}
	return origin, notes, nil
}

// encodingOf returns nil for UTF-8.
func encodingOf(data []byte) (from encoding.Encoding, guessed bool, err error) {
	if wide, unit := wideEncoding(data); wide != nil {
		if len(data)%unit != 0 {
			return nil, false, errors.New("the file ends in the middle of a character; it may be cut off")
		}
		return wide, false, nil
	}
	// Editors save as UTF-8 without touching the declaration, and text in a code
	// page is almost never valid UTF-8 by chance.
	if utf8.Valid(data) {
		return nil, false, nil
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, false, errors.New("the file is not text, and not an xlsx workbook")
	}
	if bytes.HasPrefix(data, []byte(byteOrderMark)) {
		return nil, false, errors.New("the file is marked as UTF-8 but holds other bytes; save it again as UTF-8")
	}
	if match := xmlEncoding().FindSubmatch(data[:min(len(data), 200)]); match != nil {
		if declared := string(match[1]); Fold(declared) != "utf8" {
			from, err = codePage(declared)
			return from, false, err
		}
	}
	return charmap.Windows1252, true, requireWestern(data)
}

// requireWestern refuses to guess Windows-1252 for text that is mostly UTF-8, or
// that has whole words outside ASCII, as other alphabets do.
func requireWestern(data []byte) error {
	const foreignWord = 5
	valid, invalid, run, longest, first := 0, 0, 0, 0, 0
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		run += size
		switch {
		case r < utf8.RuneSelf:
			run = 0
		case size > 1:
			valid++
		default:
			invalid++
			if invalid == 1 {
				first = at
			}
		}
		longest = max(longest, run)
		at += size
	}
	if valid < invalid && longest < foreignWord {
		return nil
	}
	where := Origin{Text: string(data[:first])}.Where(Place(first))
	return fmt.Errorf("%s: the text is neither UTF-8 nor Windows-1252; save the file as UTF-8", where)
}

// withoutFence drops the Markdown fence around pasted text, and keeps its line numbers.
func withoutFence(content string) string {
	const fence = "```"
	if !strings.HasPrefix(content, fence) {
		return content
	}
	body, closed := strings.CutSuffix(strings.TrimSpace(content), "\n"+fence)
	if start := strings.IndexByte(body, '\n'); closed && start >= 0 {
		return body[start:] + "\n"
	}
	return content
}

// wideEncoding knows UTF-16 and UTF-32 by their mark, or by the zero bytes that
// Latin letters and punctuation have in them.
func wideEncoding(data []byte) (wide encoding.Encoding, unit int) {
	if len(data) >= 4 {
		if first := binary.LittleEndian.Uint32(data); first == 0xFEFF || first > 0 && first < 0x80 {
			return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
		}
		if first := binary.BigEndian.Uint32(data); first == 0xFEFF || first > 0 && first < 0x80 {
			return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
		}
	}
	var zeros [2]int
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), zeros[1] > len(head)/8 && zeros[1] > 4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), zeros[0] > len(head)/8 && zeros[0] > 4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}

var xmlEncoding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)["']`)
})

func codePage(declared string) (encoding.Encoding, error) {
	name := strings.Replace(Fold(declared), "cp125", "windows125", 1)
	if name == "iso88591" || name == "latin1" {
		return charmap.Windows1252, nil // its superset, which such files often use
	}
	for _, page := range charmap.All {
		if named, ok := page.(*charmap.Charmap); ok && Fold(named.String()) == name {
			return page, nil
		}
	}
	return nil, fmt.Errorf("the encoding %s is not supported; save the file as UTF-8", Quote(declared))
}
