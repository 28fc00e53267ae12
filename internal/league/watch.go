package league

import "tablecall/storage"

// Watch returns a channel that gets a signal whenever this process learns of a
// change to an event. Signals are never queued, so a slow watcher delays nobody.
// To learn of other processes' changes, load the event now and then.
func (s *Service) Watch(id storage.EventID) (changed <-chan struct{}, stop func()) {
	signal := make(chan struct{}, 1)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.watchers[id] == nil {
		s.watchers[id] = map[chan struct{}]struct{}{}
	}
	s.watchers[id][signal] = struct{}{}
	return signal, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if delete(s.watchers[id], signal); len(s.watchers[id]) == 0 {
			delete(s.watchers, id)
		}
	}
}

func (s *Service) announce(id storage.EventID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for signal := range s.watchers[id] {
		nudge(signal)
	}
}

func nudge(signal chan struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}
