/** @file
 * The client's side of the link: bytes in; samples, beats and statuses out, on one clock.
 *
 * Sample numbers are the device's, and start from 0 in each stream. Times in seconds run on across
 * streams and never go back: 0 is the moment of the first status that shows sampling, and a later
 * stream starts when the device's clock says so. After a restart of the device, the pause is taken
 * to be its time since power-on. Samples and beats that come before their stream's status cannot
 * be placed, and are lost.
 *
 * To send a command, use pep_command_encode(), and on a serial link pep_frame_encode() after it.
 */
#ifndef PEP_RECEIVER_H
#define PEP_RECEIVER_H

#include "pep/link.h"

PEP_BEGIN_DECLS

/** The samples of one packet. */
typedef struct pep_sample_block {
    const int16_t *bcg;    /**< ADC codes; null if the channel is not sampled. */
    const int16_t *ecg;    /**< Likewise. */
    size_t count;          /**< Of each: 60, or 120 of one channel. */
    uint64_t first_sample; /**< The first one's number in its stream, as in pep_beat::r. */
    uint64_t missing;      /**< Samples of this stream lost since the previous block. */
    double time_s;         /**< Of the first one. */
    double rate_hz;        /**< The true rate. */
    uint32_t segment;      /**< Streams that this receiver has seen, this one included. */
    uint64_t reserved[2];  /**< Zero. */
} pep_sample_block;

/** Where results go; any may be null. What a callback is shown is valid during the call only, and
 * it must not push to or reset the receiver. */
typedef struct pep_receiver_callbacks {
    /** Blocks come in order of time and never overlap. */
    void (*on_samples)(const pep_sample_block *block, void *context);
    /** Beats come in order, after the samples around them. @p time_s is that of R. */
    void (*on_beat)(const pep_beat *beat, double time_s, void *context);
    /** A stream's first status comes before its samples and beats. */
    void (*on_status)(const pep_device_status *status, void *context);
    void *context; /**< Passed to each. */
    /** The answer to a profile command. On BLE one may come twice. */
    void (*on_profile)(const pep_profile_answer *answer, void *context);
    void *reserved[3]; /**< Null. */
} pep_receiver_callbacks;

/** What has come and what has not, over all streams. */
typedef struct pep_link_counts {
    uint64_t packets;      /**< Sample packets passed on. */
    uint64_t beats;        /**< Beats passed on. */
    uint64_t lost_packets; /**< On the way, in the device's queue, or by an ADC overrun. */
    uint64_t lost_samples; /**< The same loss, in samples. */
    uint64_t lost_beats;   /**< As of the latest status. */
    uint64_t lost_frames;  /**< Serial frames of any kind, by their sequence numbers. */
    uint64_t damaged;      /**< Frames that fail their CRC, and malformed messages. */
    uint64_t repeated;     /**< Messages ignored because they had come before. */
    uint64_t unsupported;  /**< Statuses of another protocol version. */
    uint64_t segments;     /**< Streams seen. */
    uint64_t restarts;     /**< Times that the device was seen to have restarted. */
    uint64_t reserved[5];  /**< Zero. */
} pep_link_counts;

/** The receiver's state. */
typedef struct pep_receiver pep_receiver;

/** Bytes for a receiver. */
PEP_API size_t pep_receiver_size(void);

/** Starts a receiver in @p memory. @p callbacks is copied. */
PEP_API pep_status pep_receiver_init(pep_receiver **receiver, void *memory, size_t size,
                                     const pep_receiver_callbacks *callbacks);

/** Takes bytes from a serial link, cut anywhere. Bad bytes are counted and are no error. */
PEP_API pep_status pep_receiver_push_serial(pep_receiver *receiver, const uint8_t *bytes,
                                            size_t count);

/** Takes one BLE notification, of either characteristic, in order of arrival. A bad one is counted
 * and is no error. */
PEP_API pep_status pep_receiver_push_message(pep_receiver *receiver, const uint8_t *bytes,
                                             size_t length);

/** Copies the counts. */
PEP_API pep_status pep_receiver_counts(const pep_receiver *receiver, pep_link_counts *counts);

/** Forgets the device, the clock and the counts. */
PEP_API pep_status pep_receiver_reset(pep_receiver *receiver);

PEP_END_DECLS

#endif
