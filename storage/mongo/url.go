package mongo

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

var (
	errMalformedURL = errors.New("the MongoDB URL is not valid; it should look like mongodb://USER:PASSWORD@HOST:27017/DATABASE?OPTION=VALUE")
	errUnescaped    = errors.New("the MongoDB URL is not valid; in its user name and password write @ : / ? # % as %40 %3A %2F %3F %23 %25")

	firstOption = regexp.MustCompile(`\?[A-Za-z]+=`)
)

// databaseName reads the URL's path. It refuses credentials that the driver
// would take in part for a host or a database, and then quote in an error.
func databaseName(rawURL string) (string, error) {
	scheme, rest, _ := strings.Cut(rawURL, "://")
	if scheme != "mongodb" && scheme != "mongodb+srv" {
		return "", errMalformedURL
	}
	if at := firstOption.FindStringIndex(rest); at != nil {
		rest = rest[:at[0]]
	}
	if at := strings.LastIndex(rest, "@"); at >= 0 {
		credentials := rest[:at]
		if _, err := url.PathUnescape(credentials); err != nil || strings.ContainsAny(credentials, "@/?") || strings.Count(credentials, ":") > 1 {
			return "", errUnescaped
		}
		rest = rest[at+1:]
	}
	_, path, _ := strings.Cut(strings.TrimSuffix(rest, "?"), "/")
	name, err := url.PathUnescape(path)
	if err != nil || strings.ContainsAny(name, `/\. "$?`) {
		return "", errors.New(`the database name in the MongoDB URL must not contain a space or any of / \ . " $ ?`)
	}
	return cmp.Or(name, "tablecall"), nil
}

// urlError explains the driver's refusal of a URL. The driver hides every cause
// that might quote the URL, a failed DNS look-up included.
func urlError(rawURL string, err error) error {
	if strings.HasPrefix(rawURL, "mongodb+srv://") {
		err = fmt.Errorf("%w; check too that its host has an SRV record in DNS", err)
	}
	return failed("use the URL", err)
}
