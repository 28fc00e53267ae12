// Package discordsim is a strict stand-in for Discord on loopback: the REST
// API (v9), the gateway and signed HTTP interactions, with a small world of
// servers and members who type commands and press buttons.
//
// A bot needs only [Server.URL] and [Server.Token], so it may run in another
// process. Whatever Discord would refuse gets Discord's error code and is
// recorded in [Server.Violations], which a test should find empty at its end.
//
//	sim, err := discordsim.Start(discordsim.Options{})
//	...
//	defer sim.Close()
//	club := sim.AddGuild("Kaisa Club", "fi")
//	hall := club.AddChannel("hall")
//	aino := club.AddMember(discordsim.Profile{Name: "aino", Permissions: discordsim.ManageEvents})
//
//	// Start the bot here, then:
//	err = sim.WaitReady(ctx)
//	answer, err := aino.Run(hall, "/event create name:Wednesday night format:kaisa").Wait(ctx)
//	post, err := hall.WaitFor(ctx, func(m discordsim.Message) bool { return len(m.Buttons) > 0 })
//	answer, err = aino.Press(post, "Join").Wait(ctx)
//	fmt.Println(sim.Render(answer.Message, discordsim.View{}))
//
// Every method is safe for concurrent use. A [Message] is a copy from one
// moment; its slices are shared between copies and must not be changed.
//
// The rules follow Discord's documentation and its OpenAPI description; they
// have not been compared with Discord itself. Threads, reactions, scheduled
// events, context menus and components v2 are not simulated: a request for a
// route that is not simulated is a violation.
package discordsim
