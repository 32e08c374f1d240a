package runner

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/shlex"

	"github.com/ksmart/ksmart"
	"github.com/ksmart/ksmart/bench"
	"github.com/ksmart/ksmart/internal/base/tuning"
	"github.com/ksmart/ksmart/internal/bench/goal"
	"github.com/ksmart/ksmart/internal/format/text"
)

const (
	// placeholder stands for the instance file in a command.
	placeholder = "{}"
	// todayPlaceholder, as a word of its own, stands for the file of today's mapping.
	todayPlaceholder = "{from}"
	// ownName in a command means the running executable, wherever it is installed.
	ownName      = "verify"
	digestLength = 8
)

// Contender is a program with its settings.
type Contender struct {
	Label    string
	Settings bench.Settings
	path     string
	words    []string
}

// Product returns ksmart itself, under the given settings.
func (r *Runner) Product(settings bench.Settings) Contender {
	settings.Build, settings.GraceSeconds = r.build, 0
	words := []string{
		ownName, "solve", placeholder, "--json", "--reduce=" + settings.Reduce, "--backend=" + settings.Backend,
		"--seed=" + strconv.FormatUint(settings.Seed, 10), "--workers=" + strconv.Itoa(settings.Workers),
		"--timeout=" + duration(settings.TimeoutSeconds).String(),
	}
	if settings.Minimize != "" {
		words = append(words, "--minimize="+settings.Minimize)
	}
	if settings.Portable {
		words = append(words, "--portable")
	}
	if needsToday(settings) {
		words = append(words, "--from", todayPlaceholder)
	}
	return Contender{Settings: tuned(settings), path: r.executable, words: words}
}

// tuned adds the changes to the tuning that a run of this executable inherits. They go into the
// build too, by which a reader that does not know their key still tells the runs apart.
func tuned(settings bench.Settings) bench.Settings {
	if settings.Tuning = strings.TrimSpace(os.Getenv(tuning.Variable)); settings.Tuning != "" {
		sum := sha256.Sum256([]byte(settings.Build + settings.Tuning))
		settings.Build = hex.EncodeToString(sum[:digestLength])
	}
	return settings
}

func needsToday(settings bench.Settings) bool {
	g, _ := goal.Named(ksmart.Metric(settings.Minimize))
	return g.NeedsToday()
}

// Against returns another program, under the goal and the limits in shared. The command
// is split as a shell would split it, but no shell runs it.
// A first word such as "peer:" labels it.
func (r *Runner) Against(command string, shared bench.Settings) (Contender, error) {
	c, err := r.parseCommand(command)
	if err != nil {
		return c, fmt.Errorf("--against %s: %w", text.Quote(command), err)
	}
	c.Settings.Minimize, c.Settings.MemoryBytes = shared.Minimize, shared.MemoryBytes
	c.Settings.TimeoutSeconds, c.Settings.GraceSeconds = shared.TimeoutSeconds, shared.GraceSeconds
	return c, nil
}

func (r *Runner) parseCommand(command string) (c Contender, err error) {
	command = strings.TrimSpace(command)
	if label, rest, found := strings.Cut(command, ": "); found && !strings.ContainsAny(label, ` '"`) {
		c.Label, command = label, strings.TrimSpace(rest)
	}
	c.Settings.Against = command
	c.words, err = shlex.Split(command)
	if err != nil {
		return c, errors.New("a quote is not closed, or a backslash ends the command")
	}
	instanceAt := slices.IndexFunc(c.words, func(word string) bool { return strings.Contains(word, placeholder) })
	if instanceAt < 1 {
		return c, errors.New("the command needs a program, and then {} where the instance file goes")
	}
	var labelWords []string
	for _, word := range c.words {
		isCode := strings.Contains(word, placeholder) && strings.ContainsAny(word, " \t\n;|&<>$`()")
		if isCode || slices.Contains([]string{"|", "||", "&&", "<", ">", ">>", "2>&1"}, word) {
			return c, errors.New(`no shell runs the command, and no path is pasted into code; write sh -c 'PROGRAM "$1" | ...' sh {}`)
		}
		if !strings.Contains(word, placeholder) {
			labelWords = append(labelWords, filepath.Base(word))
		}
	}
	if c.Label == "" {
		c.Label = strings.Join(labelWords, " ")
	}
	c.path = r.executable
	if c.words[0] != ownName {
		c.path, err = exec.LookPath(c.words[0])
		if err != nil {
			return c, err
		}
	}
	// An edited script is another contender, so its old runs do not count as done.
	c.Settings.Build = digestFiles(slices.Concat([]string{c.path}, c.words[1:instanceAt])...)
	if c.path == r.executable {
		c.Settings = tuned(c.Settings)
	}
	return c, nil
}

// digestFiles passes over the words that name no readable file.
func digestFiles(paths ...string) string {
	hash := sha256.New()
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		if file, err := os.Open(path); err == nil {
			_, _ = io.Copy(hash, file)
			_ = file.Close()
		}
	}
	return hex.EncodeToString(hash.Sum(nil)[:digestLength])
}

func (c Contender) own() bool { return c.Settings.Against == "" }

// killAfter returns 0 for no limit.
func (c Contender) killAfter() time.Duration {
	limit := duration(c.Settings.TimeoutSeconds)
	switch {
	case limit == 0:
		return 0
	case c.own():
		return limit + reportingGrace
	}
	return limit + duration(c.Settings.GraceSeconds)
}

func (c Contender) arguments(instancePath, todayPath string) []string {
	arguments := make([]string, len(c.words))
	for i, word := range c.words {
		arguments[i] = strings.ReplaceAll(word, placeholder, instancePath)
		if word == todayPlaceholder && needsToday(c.Settings) {
			arguments[i] = todayPath
		}
	}
	return arguments
}
