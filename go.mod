module github.com/ato-lang/ato

go 1.26.0

require (
	github.com/agext/levenshtein v1.2.3
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/rivo/uniseg v0.4.7
	golang.org/x/text v0.45.0
	gonum.org/v1/gonum v0.17.0
)
