package league

import "time"

// EvictAt does what Tidy would do at that moment.
func (s *Service) EvictAt(now time.Time) { s.evict(now) }
