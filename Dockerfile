FROM --platform=$BUILDPLATFORM golang:1.26-alpine AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETOS
ARG TARGETARCH
ARG VERSION=devel
RUN CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH \
    go build -trimpath -ldflags "-s -w -X main.releaseVersion=$VERSION" -o /tablecall ./cmd/tablecall

# Alpine brings the root certificates, and wget for the health check.
FROM alpine:3.22
RUN adduser -D -H -u 10001 tablecall && mkdir /data && chown tablecall /data
COPY --from=build /tablecall /usr/local/bin/tablecall
USER 10001
WORKDIR /data
VOLUME /data
ENV TABLECALL_HTTP_LISTEN=:8080
EXPOSE 8080
HEALTHCHECK --timeout=5s CMD ["wget", "-qO-", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["tablecall"]
CMD ["serve"]
