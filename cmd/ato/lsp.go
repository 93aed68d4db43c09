package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/ato-lang/ato/internal/lsp"
)

func newLSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Serve an editor, as a language server",
		Long: `Speak the Language Server Protocol on standard input and output. An editor starts this command,
and then shows errors as you type, completes and explains names, finds and renames them, and formats.`,
		Example: "  ato lsp",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return lsp.Serve(cmd.Context(), struct {
				io.ReadCloser
				io.Writer
			}{io.NopCloser(os.Stdin), os.Stdout})
		},
	}
	cmd.Flags().Bool("stdio", false, "has no effect; some editors always pass it")
	return cmd
}
