package main

import (
	"encoding/json"
	"log/slog"
	"strings"
	"testing"

	"tablecall/bot/discordsim"
)

func TestServeLogsJSONWithoutSecrets(t *testing.T) {
	defer slog.SetDefault(slog.Default())
	in := install(t)
	t.Setenv("TABLECALL_LOG_FORMAT", "json")
	t.Setenv("TABLECALL_LOG_LEVEL", "debug")
	club := in.discord.AddGuild("Kaisa Club", "")
	hall, aino := club.AddChannel("hall"), club.AddMember(discordsim.Profile{Name: "aino"})
	in.discord.SetFaults(discordsim.Faults{Share: 1, Limit: 2, Effect: discordsim.NotApplied})
	stop := in.serve()
	if _, err := aino.Run(hall, "/help").Wait(t.Context()); err != nil {
		t.Error(err)
	}
	log := stop()
	for line := range strings.Lines(log) {
		if !json.Valid([]byte(line)) {
			t.Errorf("not JSON: %s", line)
		}
	}
	for _, want := range []string{`"msg":"starting"`, "trying a Discord request again", `"interaction":"help"`, `"msg":"stopped"`} {
		if !strings.Contains(log, want) {
			t.Errorf("the log lacks %s:\n%s", want, log)
		}
	}
	if strings.Contains(log, in.discord.Token()) {
		t.Errorf("the token is in the log:\n%s", log)
	}
}
