;;; The kernel's streams that go both ways through a channel, such as those of openserial and
;;; tcpconnect. They take characters and bytes alike.

(defun serve-channel (stream request argument)
  (case request
    (:listen (> (bytes-waiting stream) 0))
    (:clear-input (clear-channel stream))
    ;; At its end it need not be waited for.
    (:is-interactive (not (has-channel-ended stream)))
    (:read-byte (let ((byte (|readbyte| stream))) (and (integerp byte) byte)))
    (:write-byte (|writebyte| argument stream))
    (:external-format :utf-8)
    (t (serve-by-default stream request argument))))

(defun moves-bytes (stream) (or (is-open-file stream) (is-channel stream)))
