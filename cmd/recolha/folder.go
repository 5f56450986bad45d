package main

import "github.com/spf13/cobra"

// defaultOut is the output folder where none is named.
const defaultOut = "out"

// oneFolder is the arguments of a command that reads an output folder.
var oneFolder = arguments(0, 1, "name one output folder, or none for "+defaultOut)

func outFolder(args []string) string {
	if len(args) == 0 {
		return defaultOut
	}
	return args[0]
}

// addRunFlag adds the flag that picks one of a folder's runs.
func addRunFlag(cmd *cobra.Command, id *string, byDefault string) {
	cmd.Flags().StringVar(id, "run", "", "the run whose `id` starts or ends so (default: "+byDefault+")")
}
