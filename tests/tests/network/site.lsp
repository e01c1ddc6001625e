% What web.rs serves.

(de echo (request)
  (jsonreply (list (requestmethod request) (requestpath request)
                   (list2vector (mapcar (requestfields request) 'field_summary)))))

(de field_summary (field)
  (vector (car field) (if (bytesp (cdr field)) (byteslength (cdr field)) (cdr field))))

(de page (request)
  (let ((text (requestfield request 'text)))
    (htmlreply `((a title ,text hidden t id nil) ,text 1.5))))

(de header (request)
  (httpreply 200 "" (list (cons "x-note" (requestfield request 'text)))))

(setq site
      (httproutes
        '((any "/echo/:first/*" echo)
          (get "/page" page)
          (get "/header" header)
          (post "/json" (lambda (request) (jsonreply (fromjson (requesttext request)))))
          (put "/bytes" requestbytes)
          (get "/files/*" "www")
          (get "/screen" (lambda (request) (screenreply)))
          (get "/moved" (lambda (request) (redirectreply "echo/a/b")))
          (get "/circle" (lambda (request) (redirectreply "/circle")))
          (get "/wrong" (lambda (request) (car 'secret))))))

% A server that speaks HTTP by hand, in chunks.
(de chunks (stream)
  (rds stream)
  (while (not (equal (concat (readline) "") "")))
  (let ((line_end (list2bytes '(13 10))))
    (dolist (line '("HTTP/1.1 200 OK" "Transfer-Encoding: chunked" "" "2" "ab" "3" "cé" "0" ""))
      (writebytes (string2bytes line) stream)
      (writebytes line_end stream))))
