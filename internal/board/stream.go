package board

import (
	"bytes"
	"compress/flate"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"net/http"
	"sync"
	"time"
)

// message is a server-sent event, shared by all the streams that send it.
type message struct {
	text []byte
	// packed is deflate blocks that refer to nothing before them, so that they
	// fit into any gzip stream and no viewer needs a compressor.
	packed func() ([]byte, error)
}

var compressors = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.DefaultCompression) // It fails only for a wrong level.
	return w
}}

func rawMessage(text string) *message {
	m := &message{text: []byte(text)}
	m.packed = sync.OnceValues(func() ([]byte, error) {
		var packed bytes.Buffer
		w := compressors.Get().(*flate.Writer)
		defer compressors.Put(w)
		w.Reset(&packed)
		_, err := w.Write(m.text)
		err = errors.Join(err, w.Flush())
		return packed.Bytes(), err
	})
	return m
}

// heartbeat is an event and not a comment, which a page's script could not see.
var heartbeat = rawMessage("event: ping\ndata: {}\n\n")

// serveStream sends the parts of a page as they change. Nothing is queued: a
// viewer who falls behind skips to the latest snapshot.
func (b *Board) serveStream(w http.ResponseWriter, r *request) {
	defer b.streams.Add(-1)
	if b.streams.Add(1) > int64(b.cfg.MaxStreams) || b.life.Err() != nil {
		unavailable(w, "No more live boards can be opened just now.")
		return
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no")
	if r.Method == http.MethodHead {
		return
	}
	over, leave := r.feed.join()
	defer leave()
	query := r.URL.Query()
	out := &stream{w: w, control: http.NewResponseController(w), version: query.Get("since")}
	err := out.begin(acceptsGzip(r.Request))
	defer out.interruptOn(b.life)()
	beat := time.NewTicker(b.pace.heartbeat)
	defer beat.Stop()
	for now := r.now; err == nil; now = r.feed.current() {
		var e *edition
		if e, err = now.editions.get(now.choose(query, layout(query.Get("layout")))); err != nil {
			b.cfg.Log.Error("the board cannot be shown", "error", err)
			return
		}
		for err = out.update(e); err == nil && !closed(now.outdated); {
			select {
			case <-now.outdated:
			case <-beat.C:
				err = out.send(heartbeat)
			case <-r.Context().Done():
				return
			case <-over:
				out.end()
				return
			}
		}
	}
}

// stream is one viewer's connection.
type stream struct {
	w       http.ResponseWriter
	control *http.ResponseController
	// version and digests say what the viewer has.
	version string
	digests []string

	gzip      bool
	sum, size uint32
}

func (s *stream) begin(gzip bool) error {
	if err := optional(s.control.SetReadDeadline(time.Time{})); err != nil || !gzip {
		return err
	}
	s.gzip = true
	s.w.Header().Set("Content-Encoding", "gzip")
	_, err := s.w.Write([]byte{0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff})
	return err
}

// update sends the parts that the viewer lacks. The first one always ends with
// "done", which tells the page that it is live.
func (s *stream) update(e *edition) error {
	first := s.digests == nil
	if first {
		s.digests = make([]string, len(e.parts))
	}
	var messages []*message
	for i, p := range e.parts {
		if s.digests[i] != p.digest && s.version != e.version {
			messages = append(messages, p.message)
		}
		s.digests[i] = p.digest
	}
	if s.version == e.version && !first {
		return nil
	}
	s.version = e.version
	return s.send(append(messages, e.done)...)
}

func (s *stream) send(messages ...*message) error {
	if err := optional(s.control.SetWriteDeadline(time.Now().Add(writeTimeout))); err != nil {
		return err
	}
	for _, m := range messages {
		var err error
		content := m.text
		if s.gzip {
			s.sum, s.size = crc32.Update(s.sum, crc32.IEEETable, m.text), s.size+uint32(len(m.text))
			content, err = m.packed()
		}
		if err == nil {
			_, err = s.w.Write(content)
		}
		if err != nil {
			return err
		}
	}
	return s.control.Flush()
}

// end closes the gzip stream with an empty last block and its trailer.
func (s *stream) end() {
	if s.gzip {
		trailer := binary.LittleEndian.AppendUint32([]byte{1, 0, 0, 0xff, 0xff}, s.sum)
		_, _ = s.w.Write(binary.LittleEndian.AppendUint32(trailer, s.size)) // The viewer may be gone.
	}
}

// interruptOn cuts short a write to a stalled viewer once ctx ends, so that it
// holds up no shutdown. Call release before the handler returns.
func (s *stream) interruptOn(ctx context.Context) (release func()) {
	done := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(done)
		_ = s.control.SetWriteDeadline(time.Now().Add(time.Second)) // Without deadlines the write just runs on.
	})
	return func() {
		if !stop() {
			<-done
		}
	}
}

// optional lets the board work behind a middleware that hides the connection's deadlines.
func optional(err error) error {
	if errors.Is(err, http.ErrNotSupported) {
		return nil
	}
	return err
}
