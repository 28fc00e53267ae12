package bot

import (
	"github.com/bwmarrin/discordgo"

	"tablecall/internal/locale"
)

// registration returns the commands as Discord wants them, in every language.
func registration() []*discordgo.ApplicationCommand {
	var all []*discordgo.ApplicationCommand
	for _, c := range commands() {
		registered := &discordgo.ApplicationCommand{
			Name: c.name, NameLocalizations: new(translations("word." + c.name)),
			Description: c.describe(locale.English), DescriptionLocalizations: new(translations("command." + c.path)),
			DMPermission: new(false), Options: c.registerOptions(),
		}
		if c.staff {
			registered.DefaultMemberPermissions = new(int64(discordgo.PermissionManageEvents))
		}
		for _, sub := range c.subs {
			registered.Options = append(registered.Options, &discordgo.ApplicationCommandOption{
				Type: discordgo.ApplicationCommandOptionSubCommand,
				Name: sub.name, NameLocalizations: translations("word." + sub.name),
				Description: sub.describe(locale.English), DescriptionLocalizations: translations("command." + sub.path),
				Options: sub.registerOptions(),
			})
		}
		all = append(all, registered)
	}
	return all
}

func translations(key string) map[discordgo.Locale]string {
	all := map[discordgo.Locale]string{}
	for _, lang := range locale.Languages()[1:] {
		all[discordgo.Locale(lang)] = lang.T(key)
	}
	return all
}

func (c *command) registerOptions() []*discordgo.ApplicationCommandOption {
	var all []*discordgo.ApplicationCommandOption
	for i := range c.options {
		o := &c.options[i]
		key := c.optionKey(o)
		registered := &discordgo.ApplicationCommandOption{
			Type: o.kind, Name: o.name, NameLocalizations: translations("word." + o.name),
			Description: locale.English.T(key), DescriptionLocalizations: translations(key),
			Required: o.required, Autocomplete: o.suggest != nil,
		}
		switch o.kind {
		case discordgo.ApplicationCommandOptionString:
			registered.MaxLength = o.max
		case discordgo.ApplicationCommandOptionInteger:
			registered.MinValue, registered.MaxValue = new(float64(o.min)), float64(o.max)
		case discordgo.ApplicationCommandOptionChannel:
			registered.ChannelTypes = []discordgo.ChannelType{discordgo.ChannelTypeGuildText, discordgo.ChannelTypeGuildNews}
		default:
		}
		for _, value := range o.choices {
			registered.Choices = append(registered.Choices, &discordgo.ApplicationCommandOptionChoice{
				Name: locale.English.T("choice." + value), NameLocalizations: translations("choice." + value), Value: value,
			})
		}
		all = append(all, registered)
	}
	return all
}
