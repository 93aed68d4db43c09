package lsp

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/ato-lang/ato/internal/input/schema"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/stdlib"
)

// The protocol's kinds of completion choose the icon that an editor shows.
const (
	iconFunction = protocol.CompletionItemKindFunction
	iconField    = protocol.CompletionItemKindField
	iconVariable = protocol.CompletionItemKindVariable
	iconName     = protocol.CompletionItemKindClass
	iconModule   = protocol.CompletionItemKindModule
	iconKeyword  = protocol.CompletionItemKindKeyword
)

// candidate is something that can be written at the cursor.
type candidate struct {
	syntax.Word
	icon protocol.CompletionItemKind
}

// fromWords makes candidates of words of the language.
func fromWords(icon protocol.CompletionItemKind, words syntax.Words) []candidate {
	var candidates []candidate
	for _, word := range words {
		candidates = append(candidates, candidate{Word: word, icon: icon})
	}
	return candidates
}

// fromNames makes candidates of names, which an editor shows with the detail beside them.
func fromNames(icon protocol.CompletionItemKind, detail string, names ...string) []candidate {
	var candidates []candidate
	for _, name := range names {
		candidates = append(candidates, candidate{Word: syntax.Word{Name: name, Usage: detail}, icon: icon})
	}
	return candidates
}

func keywords(names ...string) []candidate { return fromNames(iconKeyword, "", names...) }

func (c *cursor) complete(json.RawMessage) (any, error) {
	span, candidates := c.candidates()
	inQuotes := strings.HasPrefix(c.file.Text[span.Start:c.offset], `"`)
	replaced := rangeOf(span.Place())
	items := []protocol.CompletionItem{}
	seen := map[string]bool{}
	for _, one := range candidates {
		canBeQuoted := one.icon == iconName || one.icon == iconModule
		if seen[one.Name] || inQuotes && !canBeQuoted {
			continue
		}
		seen[one.Name] = true
		// An editor matches what has been typed against the filter, which must have a quote only if that has one.
		filter := strings.Trim(one.Name, `"`)
		if inQuotes {
			filter = `"` + filter + `"`
		}
		items = append(items, protocol.CompletionItem{
			Label:         one.Name,
			Kind:          &one.icon,
			Detail:        &one.Usage,
			Documentation: one.Meaning,
			FilterText:    &filter,
			TextEdit:      protocol.TextEdit{Range: replaced, NewText: one.Name},
		})
	}
	return items, nil
}

// candidates returns the word at the cursor, and all that could stand in its place.
func (c *cursor) candidates() (syntax.Span, []candidate) {
	span, canComplete := c.currentWord()
	if !canComplete {
		return span, nil
	}
	scopes := scopesAt(c.file, span.Start)

	// Braces in quoted text hold a value, as in "part{i + 1}". The word is then the end of that value.
	typed := c.file.Text[span.Start:c.offset]
	inBraces := strings.LastIndex(typed, "{") > strings.LastIndex(typed, "}")
	if inBraces {
		start := span.Start + strings.LastIndexAny(typed, "{ ([,+-*/") + 1
		return syntax.Span{File: c.file, Start: start, End: c.offset}, c.values(scopes)
	}

	inner := scopes[len(scopes)-1]
	switch {
	case inner.bracket == "(" || inner.bracket == "[":
		return span, c.elements(scopes)
	case len(inner.tokens) == 0:
		return span, c.firstWords(scopes)
	case inner.word(0) == "period" && inner.lastWord() == "=":
		return span, fromWords(iconKeyword, syntax.Periods)
	case len(scopes) == 1 && inner.word(0) == "allocation" && inner.lastWord() == "=":
		return span, fromWords(iconKeyword, syntax.Allocations)
	case inner.word(0) == "stockable" && inner.lastWord() == "=":
		return span, append(fromWords(iconKeyword, syntax.Flags), c.values(scopes)...)
	case inner.word(0) == "demand" && inner.lastWord() == "=":
		return span, append(fromWords(iconFunction, schema.DistributionWords()), c.variables(scopes)...)
	case inner.hasValue() || inner.isLoop() || inner.word(1) == "from":
		return span, c.values(scopes)
	}
	return span, c.laterWords(inner)
}

// firstWords offers what can start a statement, a field or a line of a block.
func (c *cursor) firstWords(scopes []scope) []candidate {
	// The body of a for loop holds the same as the block around the loop.
	for len(scopes) > 1 && scopes[len(scopes)-2].isLoop() {
		scopes = scopes[:len(scopes)-1]
	}
	if len(scopes) == 1 {
		return fromWords(iconKeyword, syntax.Keywords)
	}
	header := scopes[len(scopes)-2] // what stands before the block's "{"
	keyword := header.word(0)
	switch {
	case header.word(1) == "from":
		return fromWords(iconField, schema.TableBlock(keyword))
	case keyword == "import" && len(header.tokens) == 2:
		return c.paramsOf(importPath(c.file, header.tokens[1]))
	case keyword == "param", keyword == "bom" && header.hasValue(), isSlot(scopes[:len(scopes)-1]):
		// A block that is the value of a param is most likely a BOM too.
		return c.declaredAs(kindComponent, kindAssembly)
	case header.hasValue():
		return c.declaredAs(keyKinds(keyword)...)
	}
	return fromWords(iconField, blockFields[keyword])
}

// isSlot reports whether the last of some scopes is a line of the block of a product's options.
func isSlot(scopes []scope) bool {
	for _, outer := range slices.Backward(scopes[:len(scopes)-1]) {
		if !outer.isLoop() {
			return outer.word(0) == "options" && outer.hasValue()
		}
	}
	return false
}

// blockFields has the fields or lines of a block, by the keyword that starts it.
var blockFields = map[string]syntax.Words{
	"component":   schema.Component.Words(),
	"product":     schema.Product.Words(),
	"assembly":    schema.Assembly.Words(),
	"limit":       schema.Limit.Words(),
	"saa":         schema.SAA.Words(),
	"plan":        schema.Plan.Words(),
	"commonality": syntax.CommonalityLines,
	"experiment":  syntax.ExperimentLines,
}

// laterWords offers what can follow the first words of a statement or a line, before any "=".
func (c *cursor) laterWords(line scope) []candidate {
	keyword := line.word(0)
	switch {
	case keyword == "correlate":
		return c.declaredAs(kindProduct)
	case keyword == "for" && len(line.tokens) == 2:
		return keywords("in")
	case keyword == "sweep" && line.lastWord() == ".":
		owner, _ := c.file.FixedName(line.tokens[1])
		return fromWords(iconField, c.sweepableFields(owner))
	case len(line.tokens) == 1:
		return c.secondWords(keyword)
	}
	return nil
}

// secondWords offers what can come right after a keyword.
func (c *cursor) secondWords(keyword string) []candidate {
	switch keyword {
	case "sweep":
		settings := keywords("commonality", "budget", "budget.on_hand", "target.service", "target.fill_rate",
			"allocation", "minimize", "maximize", "holding_rate", "saa", "plan")
		return slices.Concat(c.paramsOf(c.file.Name), settings,
			c.declaredAs(kindComponent, kindAssembly, kindProduct, kindLimit))
	case "split":
		return c.declaredAs(kindComponent)
	case "target":
		return fromWords(iconKeyword, syntax.Targets)
	case "budget":
		return fromWords(iconKeyword, syntax.Budgets)
	case "minimize", "maximize":
		return fromWords(iconKeyword, syntax.Objectives[keyword])
	case "import":
		return c.modules()
	}
	word, _ := syntax.Keywords.Find(keyword)
	if strings.HasPrefix(word.Usage, keyword+" from") {
		return keywords("from")
	}
	return nil
}

// sweepableFields returns what can follow "sweep OWNER.", where the owner is a declared name, "target" or "saa".
func (c *cursor) sweepableFields(owner string) syntax.Words {
	for _, kind := range []symbolKind{kindComponent, kindProduct, kindAssembly, kindLimit} {
		if _, found := c.declared[kind][owner]; found {
			return schema.Settable[string(kind)]
		}
	}
	if owner == "target" {
		return syntax.Targets
	}
	if owner == "budget" {
		return syntax.Budgets
	}
	return blockFields[owner]
}

// modules offers the other models in the document's folder, and the standard modules.
func (c *cursor) modules() []candidate {
	paths := modelsIn(filepath.Dir(c.file.Name))
	paths = slices.DeleteFunc(paths, func(name string) bool { return name == filepath.Base(c.file.Name) })
	paths = append(paths, stdlib.Names()...)
	for k, path := range paths {
		paths[k] = syntax.Quote(path)
	}
	return fromNames(iconModule, "module", paths...)
}

// elements offers what can stand in a list, or among the arguments of a call.
func (c *cursor) elements(scopes []scope) []candidate {
	inner, outer := scopes[len(scopes)-1], scopes[len(scopes)-2]
	// The line is the nearest scope around the cursor's that is not a list, as in "split cpu = [[".
	depth := len(scopes) - 2
	for scopes[depth].bracket == "[" {
		depth--
	}
	line := scopes[depth]
	switch {
	case inner.bracket == "(" && len(inner.tokens) == 0:
		arguments := fromNames(iconField, "argument", schema.MainArguments(outer.lastWord())...)
		if outer.lastWord() == "history" {
			arguments = slices.Concat(arguments, fromWords(iconField, schema.NamedHistoryArguments()),
				fromWords(iconField, syntax.TableOptions))
		}
		if outer.lastWord() == "lookup" {
			arguments = fromWords(iconField, syntax.LookupOptions)
		}
		return append(arguments, c.values(scopes)...)
	case inner.bracket == "[" && line.word(0) == "split":
		return c.declaredAs(kindProduct)
	case inner.bracket == "[" && line.word(0) == "sweep" && line.word(1) == "commonality":
		return append(fromNames(iconName, "built in", "full", "none"), c.declaredAs(kindCommonality)...)
	case inner.bracket == "[" && line.word(0) == "sweep" && line.word(1) == "allocation":
		return append(fromWords(iconKeyword, syntax.Allocations), c.variables(scopes)...)
	case inner.bracket == "[" && line.word(0) == "sweep" && syntax.Objectives[line.word(1)] != nil:
		return fromWords(iconKeyword, syntax.Objectives[line.word(1)])
	}
	return c.values(scopes)
}

// values offers what can stand in an expression.
func (c *cursor) values(scopes []scope) []candidate {
	functions := slices.Concat(syntax.Functions, schema.DistributionWords())
	return append(c.variables(scopes), fromWords(iconFunction, functions)...)
}

// variables offers the variables of the loops around the cursor, and the params.
func (c *cursor) variables(scopes []scope) []candidate {
	var candidates []candidate
	for depth := 1; depth < len(scopes); depth++ {
		header := scopes[depth-1]
		if header.isLoop() && scopes[depth].bracket == "{" {
			candidates = append(candidates, fromNames(iconVariable, string(kindVariable), header.word(1))...)
		}
	}
	return append(candidates, c.paramsOf(c.file.Name)...)
}

// paramsOf offers the params that a file can use, each with the line that declares it.
func (c *cursor) paramsOf(path string) []candidate {
	var candidates []candidate
	for _, param := range c.visibleParams(path) {
		candidates = append(candidates, fromNames(iconVariable, strings.TrimSpace(param.at.Source), param.name)...)
	}
	return candidates
}

// declaredAs offers the model's names of some kinds.
func (c *cursor) declaredAs(kinds ...symbolKind) []candidate {
	var candidates []candidate
	for _, kind := range kinds {
		for _, name := range slices.Sorted(maps.Keys(c.declared[kind])) {
			candidates = append(candidates, fromNames(iconName, string(kind), syntax.Quote(name))...)
		}
	}
	return candidates
}
