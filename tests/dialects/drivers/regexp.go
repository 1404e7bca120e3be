// Answers cases with Go's regexp. engines.rs describes the lines read and written.
package main

import (
	"encoding/json"
	"os"
	"regexp"
)

type row struct {
	Pattern, Flags string
	Texts          []string
}

func answer(r row) map[string]any {
	regex, err := regexp.Compile(r.Pattern)
	if err == nil && r.Flags != "" {
		regex, err = regexp.Compile("(?" + r.Flags + ")" + r.Pattern)
	}
	if err != nil {
		return map[string]any{"error": err.Error()}
	}
	// The leftmost longest match is the whole text if any match is.
	regex.Longest()
	whole, search := []bool{}, []bool{}
	for _, text := range r.Texts {
		span := regex.FindStringIndex(text)
		whole = append(whole, span != nil && span[0] == 0 && span[1] == len(text))
		search = append(search, span != nil)
	}
	return map[string]any{"whole": whole, "search": search}
}

func main() {
	input, output := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for input.More() {
		var r row
		if err := input.Decode(&r); err != nil {
			panic(err)
		}
		if err := output.Encode(answer(r)); err != nil {
			panic(err)
		}
	}
}
