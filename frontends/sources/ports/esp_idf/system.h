/* ESP-IDF's errors, logs, memory and time, and FreeRTOS. */

#ifndef LCDSIM_ESP_IDF_SYSTEM_H
#define LCDSIM_ESP_IDF_SYSTEM_H

#include <assert.h>
#include <inttypes.h>
#include <lcdsim/board.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_IDF_VERSION_MAJOR 5
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(5, 5, 0)
#define CONFIG_IDF_TARGET_ESP32 1
#define IRAM_ATTR
#define DRAM_ATTR
#define DMA_ATTR
#define WORD_ALIGNED_ATTR
#define ESP_COMPILER_DIAGNOSTIC_PUSH_IGNORE(warning)
#define ESP_COMPILER_DIAGNOSTIC_POP(warning)
#define BIT(number) (1UL << (number))
#define BIT64(number) (1ULL << (number))
#define __containerof(pointer, type, member) ((type*)((char*)(pointer)-offsetof(type, member)))

/* ---- Errors and logs, which go to standard output ---- */

typedef int esp_err_t;
#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERR_NO_MEM 0x101
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_INVALID_SIZE 0x104
#define ESP_ERR_NOT_FOUND 0x105
#define ESP_ERR_NOT_SUPPORTED 0x106
#define ESP_ERR_TIMEOUT 0x107
const char* esp_err_to_name(esp_err_t error);
void lcdsim_esp_check(esp_err_t error, const char* file, int line);
#define ESP_ERROR_CHECK(call) lcdsim_esp_check(call, __FILE__, __LINE__)

typedef enum {
  ESP_LOG_NONE,
  ESP_LOG_ERROR,
  ESP_LOG_WARN,
  ESP_LOG_INFO,
  ESP_LOG_DEBUG,
  ESP_LOG_VERBOSE
} esp_log_level_t;
void lcdsim_esp_log(esp_log_level_t level, const char* tag, const char* format, ...);
void esp_log_level_set(const char* tag, esp_log_level_t level);
#define ESP_LOGE(...) lcdsim_esp_log(ESP_LOG_ERROR, __VA_ARGS__)
#define ESP_LOGW(...) lcdsim_esp_log(ESP_LOG_WARN, __VA_ARGS__)
#define ESP_LOGI(...) lcdsim_esp_log(ESP_LOG_INFO, __VA_ARGS__)
#define ESP_LOGD(...) lcdsim_esp_log(ESP_LOG_DEBUG, __VA_ARGS__)
#define ESP_LOGV(...) lcdsim_esp_log(ESP_LOG_VERBOSE, __VA_ARGS__)

#define LCDSIM_ESP_UNLESS(holds, action, ...) \
  do {                                        \
    if (!(holds)) {                           \
      ESP_LOGE(__VA_ARGS__);                  \
      action;                                 \
    }                                         \
  } while (0)
#define ESP_RETURN_ON_FALSE(holds, error, ...) LCDSIM_ESP_UNLESS(holds, return error, __VA_ARGS__)
#define ESP_GOTO_ON_FALSE(holds, error, label, ...) \
  LCDSIM_ESP_UNLESS(holds, ret = error; goto label, __VA_ARGS__)
#define ESP_RETURN_ON_ERROR(call, ...)                          \
  do {                                                          \
    const esp_err_t error_ = call;                              \
    ESP_RETURN_ON_FALSE(error_ == ESP_OK, error_, __VA_ARGS__); \
  } while (0)
#define ESP_GOTO_ON_ERROR(call, label, ...)                          \
  do {                                                               \
    const esp_err_t error_ = call;                                   \
    ESP_GOTO_ON_FALSE(error_ == ESP_OK, error_, label, __VA_ARGS__); \
  } while (0)

/* ---- Memory, all of which suits DMA ---- */

enum {
  MALLOC_CAP_32BIT = 2,
  MALLOC_CAP_8BIT = 4,
  MALLOC_CAP_DMA = 8,
  MALLOC_CAP_SPIRAM = 1024,
  MALLOC_CAP_INTERNAL = 2048,
  MALLOC_CAP_DEFAULT = 4096
};
#define heap_caps_malloc(size, capabilities) malloc(size)
#define heap_caps_calloc(count, size, capabilities) calloc(count, size)
#define heap_caps_free free
#define heap_caps_get_free_size(capabilities) ((size_t)SIZE_MAX >> 1)
#define esp_get_free_heap_size() ((uint32_t)INT32_MAX)

/* ---- Time ---- */

void esp_rom_delay_us(uint32_t microseconds);
#define ets_delay_us esp_rom_delay_us
int64_t esp_timer_get_time(void);

typedef struct esp_timer* esp_timer_handle_t;
typedef enum { ESP_TIMER_TASK } esp_timer_dispatch_t;
typedef struct {
  void (*callback)(void* arg);
  void* arg;
  esp_timer_dispatch_t dispatch_method;
  const char* name;
  bool skip_unhandled_events;
} esp_timer_create_args_t;
esp_err_t esp_timer_create(const esp_timer_create_args_t* args, esp_timer_handle_t* timer);
esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t microseconds);
esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t microseconds);
esp_err_t esp_timer_stop(esp_timer_handle_t timer);

/* ---- FreeRTOS. Tasks take turns only where one of them waits. ---- */

#ifndef CONFIG_FREERTOS_HZ
#define CONFIG_FREERTOS_HZ 100
#endif
typedef uint32_t TickType_t;
typedef int BaseType_t;
typedef unsigned UBaseType_t;
typedef struct lcdsim_task* TaskHandle_t;
typedef struct lcdsim_queue *QueueHandle_t, *SemaphoreHandle_t;
typedef void (*TaskFunction_t)(void* argument);
#define configTICK_RATE_HZ CONFIG_FREERTOS_HZ
#define configMINIMAL_STACK_SIZE 1536
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define portMAX_DELAY ((TickType_t)UINT32_MAX)
#define pdMS_TO_TICKS(ms) ((TickType_t)((uint64_t)(ms)*configTICK_RATE_HZ / 1000))
#define pdTICKS_TO_MS(ticks) ((TickType_t)((uint64_t)(ticks)*1000 / configTICK_RATE_HZ))
#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL 0
#define pdPASS 1
#define tskIDLE_PRIORITY 0
#define portYIELD_FROM_ISR(...) ((void)0)

/* The library learns the program's tick rate from each file that includes this. */
extern unsigned lcdsim_esp_tick_hertz;
#if CONFIG_FREERTOS_HZ != 100
__attribute__((constructor)) static void lcdsim_esp_set_tick(void) {
  lcdsim_esp_tick_hertz = CONFIG_FREERTOS_HZ;
}
#endif

/* As on the chip, it ends at a tick, so that the first may be short and 0 is no delay. */
void vTaskDelay(TickType_t ticks);
void vTaskDelayUntil(TickType_t* last, TickType_t ticks);
TickType_t xTaskGetTickCount(void);
BaseType_t xTaskCreate(TaskFunction_t function, const char* name, uint32_t stack, void* argument,
                       UBaseType_t priority, TaskHandle_t* task);
#define xTaskCreatePinnedToCore(function, name, stack, argument, priority, task, core) \
  xTaskCreate(function, name, stack, argument, priority, task)
void vTaskDelete(TaskHandle_t task);
TaskHandle_t xTaskGetCurrentTaskHandle(void);
BaseType_t xTaskNotifyGive(TaskHandle_t task);
#define vTaskNotifyGiveFromISR(task, woken) ((void)(woken), (void)xTaskNotifyGive(task))
uint32_t ulTaskNotifyTake(BaseType_t clears, TickType_t ticks);

QueueHandle_t xQueueCreate(UBaseType_t length, UBaseType_t item_size);
BaseType_t xQueueSend(QueueHandle_t queue, const void* item, TickType_t ticks);
#define xQueueSendFromISR(queue, item, woken) ((void)(woken), xQueueSend(queue, item, 0))
BaseType_t xQueueReceive(QueueHandle_t queue, void* item, TickType_t ticks);
SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t max, UBaseType_t count);
#define xSemaphoreCreateBinary() xSemaphoreCreateCounting(1, 0)
#define xSemaphoreCreateMutex() xSemaphoreCreateCounting(1, 1)
#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, NULL, ticks)
#define xSemaphoreGive(semaphore) xQueueSend(semaphore, NULL, 0)
#define xSemaphoreGiveFromISR(semaphore, woken) xQueueSendFromISR(semaphore, NULL, woken)
#define vSemaphoreDelete(semaphore) ((void)(semaphore))

#ifdef __cplusplus
}
#endif

#endif
