package main

import (
	"errors"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"tablecall/internal/config"
)

const (
	configFlag        = "config"
	defaultConfigFile = "config.toml"
)

// addConfigFlag gives cmd the --config flag that loadConfig reads.
func addConfigFlag(cmd *cobra.Command) {
	cmd.Flags().String(configFlag, "", "read settings from `FILE` (default: "+defaultConfigFile+", if there is one)")
}

// loadConfig reads the file given by --config, which must exist, or else
// config.toml if there is one, and then the environment.
func loadConfig(cmd *cobra.Command) (config.Config, error) {
	path, err := cmd.Flags().GetString(configFlag)
	if err != nil {
		return config.Config{}, err
	}
	if path == "" {
		// Lstat, so that a link to a missing file is reported rather than ignored.
		if _, err := os.Lstat(defaultConfigFile); !errors.Is(err, fs.ErrNotExist) {
			path = defaultConfigFile
		}
	}
	return config.Load(path, os.Getenv)
}
