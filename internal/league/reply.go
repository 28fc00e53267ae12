package league

import (
	"context"
	"time"
)

// replyPatience is how long a lane waits for a reply before it makes the edit itself.
const replyPatience = time.Second

// reply is an interaction's answer that will replace a message, and so spare the
// outbox an edit. It is never stored: after a crash nobody knows whether it went.
type reply struct {
	interaction string
	message     MessageID
	wait        func(context.Context) bool
}

// expectReply has the parcels of r's entry carry its reply, whoever folds the entry in.
func (j *journal) expectReply(r Request) (forget func()) {
	set := func(expected *reply) {
		j.mu.Lock()
		defer j.mu.Unlock()
		j.expected = expected
	}
	if r.Answered != "" && r.Replied != nil {
		set(&reply{interaction: r.Interaction, message: r.Answered, wait: r.Replied})
	}
	return func() { set(nil) }
}

// replaced reports whether the reply, if there is one, has brought a message up to date.
func (r *reply) replaced(ctx context.Context, message MessageID) bool {
	if r == nil || r.message != message {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, replyPatience)
	defer cancel()
	return r.wait(ctx)
}
